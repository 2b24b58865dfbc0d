package dev.ringway.proxy.redis.command;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.ringway.proxy.redis.resp.Request;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The table in {@code commands.txt}, indexed so that a lookup makes no string. */
public final class Commands {
  private static final int MASK = 1023;
  private static final int LONGEST_NAME = 32;
  private static final List<Command> ALL = read();
  private static final @Nullable Command[] INDEX = new Command[MASK + 1];

  static {
    for (Command command : ALL) {
      int at = hash(command.name().getBytes(US_ASCII), 0, command.name().length());
      while (INDEX[at] != null) {
        at = (at + 1) & MASK;
      }
      INDEX[at] = command;
    }
  }

  private Commands() {}

  public static List<Command> all() {
    return ALL;
  }

  /** Returns the request's command, or null if the table lacks it. */
  public static @Nullable Command of(Request request) {
    int at = hash(request.bytes(), request.offset(0), Math.min(LONGEST_NAME, request.size(0)));
    for (Command command = INDEX[at]; command != null; command = INDEX[++at & MASK]) {
      if (request.is(0, command.name())) {
        return command;
      }
    }
    return null;
  }

  private static int hash(byte[] bytes, int offset, int length) {
    int hash = 0;
    for (int i = offset; i < offset + length; i++) {
      hash = 31 * hash + Request.upper(bytes[i]);
    }
    return hash & MASK;
  }

  private static List<Command> read() {
    try (InputStream in =
        Objects.requireNonNull(Commands.class.getResourceAsStream("commands.txt"))) {
      List<Command> commands = new ArrayList<>();
      String group = "";
      for (String line : new String(in.readAllBytes(), US_ASCII).lines().toList()) {
        if (line.startsWith("[")) {
          group = line.substring(1, line.length() - 1);
        } else if (!line.isEmpty() && !line.startsWith("#")) {
          commands.add(row(commands.size(), group, line.split(" +", -1)));
        }
      }
      return List.copyOf(commands);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Command row(int index, String group, String[] cells) {
    return new Command(
        index,
        group,
        cells[0],
        Integer.parseInt(cells[1]),
        cells[2].equals("write"),
        Integer.parseInt(cells[3]),
        Integer.parseInt(cells[4]),
        Integer.parseInt(cells[5]),
        KeyRule.valueOf(cells[6].toUpperCase(Locale.ROOT)),
        Handling.valueOf(cells[7].toUpperCase(Locale.ROOT)),
        List.of());
  }

  /** Returns whether the table has a command of this name, in any case, that may change a key. */
  public static boolean writes(String name) {
    return ALL.stream().anyMatch(row -> row.writes() && row.name().equalsIgnoreCase(name));
  }
}
