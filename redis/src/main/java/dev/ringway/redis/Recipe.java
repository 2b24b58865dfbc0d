package dev.ringway.redis;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.ringway.store.Entry;
import dev.ringway.store.text.KeyText;
import java.io.ByteArrayOutputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The value of an exported entry: the commands that rebuild a key, or one part of a large key. What
 * DUMP gives would be shorter, but no older server could read it.
 *
 * <pre>
 * format 1 part 1
 * HSET 4:name 3:Ada
 * </pre>
 *
 * <p>Each argument follows its length in bytes. The key is left out, so that a recipe can touch no
 * other.
 *
 * @param part from 1; the first replaces the key, and later ones add to it
 */
record Recipe(int part, List<Command> commands) {
  private static final int FORMAT = 1;
  private static final Pattern HEADER = Pattern.compile("format (\\d{1,9})(?: part (\\d{1,9}))?.*");

  /** All that a recipe can do. The names are part of the format. */
  enum Verb {
    APPEND("APPEND"),
    HSET("HSET"),
    HPEXPIREAT("HPEXPIREAT"),
    RPUSH("RPUSH"),
    SADD("SADD"),
    ZADD("ZADD"),
    XADD("XADD"),
    XTRIM("XTRIM"),
    XSETID("XSETID"),
    XCLAIM("XCLAIM"),
    GROUP("XGROUP", "CREATE"),
    CONSUMER("XGROUP", "CREATECONSUMER"),
    GROUP_COUNTERS("XGROUP", "SETID"),
    STREAM_COUNTERS("XSETID"),
    RESTORE("RESTORE");

    private final String command;

    Verb(String... words) {
      this.command = String.join(" ", words);
    }

    /** Returns the words that stand before the key. */
    List<String> words() {
      return List.of(command.split(" ", -1));
    }

    /** Redis 6.2 keeps no counters from which to work out a group's lag, and needs none. */
    boolean optional() {
      return this == GROUP_COUNTERS || this == STREAM_COUNTERS;
    }
  }

  record Command(Verb verb, List<byte[]> arguments) {}

  /** Reads an entry's value, or throws {@link IllegalArgumentException}. */
  static Recipe of(Entry entry) {
    String subject = "the saved contents of '" + KeyText.of(entry.key()) + "'";
    ByteBuffer in = ByteBuffer.wrap(entry.value());
    Matcher header = HEADER.matcher(until("\n", in));
    if (header.matches() && Integer.parseInt(header.group(1)) > FORMAT) {
      throw new IllegalArgumentException(
          "%s are in format %s, which needs a newer Ringway".formatted(subject, header.group(1)));
    }
    try {
      List<Command> commands = new ArrayList<>();
      for (in.get(); in.hasRemaining(); ) {
        commands.add(command(in));
      }
      if (header.matches() && !commands.isEmpty()) {
        return new Recipe(Integer.parseInt(header.group(2)), commands);
      }
    } catch (IllegalArgumentException | BufferUnderflowException e) {
      throw new IllegalArgumentException(subject + " are damaged", e);
    }
    throw new IllegalArgumentException(subject + " are damaged");
  }

  byte[] toBytes() {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.writeBytes(Link.bytes("format " + FORMAT + " part " + part + "\n"));
    for (Command command : commands) {
      out.writeBytes(Link.bytes(command.verb().name()));
      for (byte[] argument : command.arguments()) {
        out.writeBytes(Link.bytes(" " + argument.length + ":"));
        out.writeBytes(argument);
      }
      out.write('\n');
    }
    return out.toByteArray();
  }

  private static Command command(ByteBuffer in) {
    Verb verb = Verb.valueOf(until(" \n", in));
    List<byte[]> arguments = new ArrayList<>();
    for (byte separator = in.get(); separator != '\n'; separator = in.get()) {
      int length = Integer.parseInt(until(":", in));
      if (separator != ' ' || length < 0 || length >= in.remaining()) {
        throw new BufferUnderflowException();
      }
      byte[] argument = new byte[length];
      in.position(in.position() + 1).get(argument);
      arguments.add(argument);
    }
    return new Command(verb, arguments);
  }

  /** Reads up to one of these characters, and leaves it unread. */
  private static String until(String ends, ByteBuffer in) {
    int start = in.position();
    while (in.hasRemaining() && ends.indexOf(in.get(in.position())) < 0) {
      in.get();
    }
    return US_ASCII.decode(in.slice(start, in.position() - start)).toString();
  }
}
