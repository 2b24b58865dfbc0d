package dev.ringway.proxy.redis.blocking;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.ringway.proxy.redis.command.Command;
import dev.ringway.proxy.redis.resp.Request;
import dev.ringway.proxy.redis.resp.Resp;
import dev.ringway.proxy.redis.session.ShardCalls.Call;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A blocking command, and the calls that try it without blocking. Inside MULTI such a command
 * answers at once, in its usual shape or with nil, so the shard still does all of its work.
 */
final class BlockingRequest {
  private static final byte[] MULTI = Resp.words("MULTI");
  private static final byte[] EXEC = Resp.words("EXEC");

  /** Where a command has its keys and its timeout. */
  private enum Shape {
    /** Keys, then the timeout. */
    POP,
    /** The timeout, a count, keys, and which end to take from. */
    MULTI_POP,
    /** A source, a destination, and at last the timeout. */
    MOVE,
    /** Options, keys, and as many positions. */
    READ
  }

  private final String name;
  private final Shape shape;
  private final List<byte[]> words;
  private final int firstKey;
  private final int keyCount;

  /** Takes a request that has keys. */
  BlockingRequest(Command command, Request request, int[] keys) {
    this.name = command.name();
    this.shape =
        switch (name) {
          case "BLMPOP", "BZMPOP" -> Shape.MULTI_POP;
          case "BLMOVE", "BRPOPLPUSH" -> Shape.MOVE;
          case "XREAD", "XREADGROUP" -> Shape.READ;
          default -> Shape.POP;
        };
    this.words = request.arguments(0);
    this.firstKey = keys[0];
    this.keyCount = shape == Shape.MOVE ? 1 : keys.length;
  }

  /** Returns whether it waits at all, which a read of streams does only if it says so. */
  boolean blocks() {
    return shape != Shape.READ || option("BLOCK") > 0;
  }

  /** Returns whether it takes from one of its keys, and so can try them one after another. */
  boolean separable() {
    return shape == Shape.POP || shape == Shape.MULTI_POP;
  }

  /** Returns the keys that it waits on. */
  List<String> keys() {
    return IntStream.range(0, keyCount).mapToObj(i -> text(firstKey + i)).toList();
  }

  /** Returns a name shared by the commands that compete for one element, or none if all get it. */
  Optional<String> rivalry() {
    return switch (name) {
      case "XREAD" -> Optional.empty();
      case "XREADGROUP" -> Optional.of("group " + text(option("GROUP")));
      default -> Optional.of(type());
    };
  }

  /** Returns whether a key of this type may answer it. A reader is told if its group is gone. */
  boolean mayBeServedBy(String type) {
    return readsAsGroup() || type.equals(type());
  }

  boolean readsAsGroup() {
    return name.equals("XREADGROUP");
  }

  /** Returns the timeout, which a shard has accepted, in nanoseconds; 0 means none. */
  long timeoutNanos() {
    String text =
        switch (shape) {
          case POP, MOVE -> text(words.size() - 1);
          case MULTI_POP -> text(1);
          case READ -> text(option("BLOCK"));
        };
    // C reads a hexadecimal number without an exponent, and Java does not.
    double number = Double.parseDouble(text.matches("(?i).*x[^p]*") ? text + "p0" : text);
    return (long) Math.max(0, Math.ceil(number * (shape == Shape.READ ? 1e6 : 1e9)));
  }

  /** Returns the first try of the whole command. It also finds out what {@code $} stands for. */
  Call whole() {
    List<byte[]> commands = new ArrayList<>(List.of(MULTI, Resp.command(words)));
    for (int i : latestOnly()) {
      commands.add(
          Resp.command(
              "XREVRANGE",
              words.get(firstKey + i),
              Resp.bytes("+"),
              Resp.bytes("-"),
              Resp.bytes("COUNT"),
              Resp.bytes("1")));
    }
    commands.add(EXEC);
    int keys = shape == Shape.MOVE ? 2 : keyCount;
    return new Call(words.subList(firstKey, firstKey + keys), !name.equals("XREAD"), commands);
  }

  /** Takes the further results of {@link #whole}, so that later tries miss no entry. */
  void resolve(List<byte[]> results) {
    Iterator<byte[]> next = results.iterator();
    for (int i : latestOnly()) {
      List<byte[]> entries = Resp.elementsOf(next.next());
      String id = entries.isEmpty() ? "0-0" : Resp.textOf(Resp.elementsOf(entries.get(0)).get(0));
      words.set(firstKey + keyCount + i, Resp.bytes(id));
    }
  }

  /** Returns a try on one of its keys. */
  Call only(int index) {
    if (keyCount == 1) {
      return whole();
    }
    byte[] key = words.get(firstKey + index);
    List<byte[]> own = new ArrayList<>(words.subList(0, firstKey));
    own.add(key);
    if (shape == Shape.READ) {
      own.add(words.get(firstKey + keyCount + index));
    } else {
      own.addAll(words.subList(firstKey + keyCount, words.size()));
    }
    if (shape == Shape.MULTI_POP) {
      own.set(firstKey - 1, Resp.bytes("1"));
    }
    return new Call(List.of(key), !name.equals("XREAD"), List.of(MULTI, Resp.command(own), EXEC));
  }

  /**
   * Returns the call that puts back what a reply took. A move or a read needs none: its elements
   * are still on the server.
   */
  Optional<Call> undo(byte[] reply) {
    if (!separable() || Resp.isError(reply)) {
      return Optional.empty();
    }
    List<byte[]> parts = Resp.elementsOf(reply);
    List<byte[]> taken =
        shape == Shape.POP ? parts.subList(1, parts.size()) : Resp.elementsOf(parts.get(1));
    List<byte[]> values = new ArrayList<>();
    for (byte[] element : taken) {
      values.addAll(element[0] == '*' ? Resp.elementsOf(element) : List.of(element));
    }
    // Reversed, elements regain their order, and a score comes before its member.
    Collections.reverse(values);
    boolean left = name.equals("BLPOP") || text(firstKey + keyCount).equalsIgnoreCase("LEFT");
    List<String> command =
        new ArrayList<>(
            type().equals("zset")
                ? List.of("ZADD", "", "NX")
                : List.of(left ? "LPUSH" : "RPUSH", ""));
    command.set(1, Resp.textOf(parts.get(0)));
    values.forEach(value -> command.add(value[0] == ',' ? Resp.line(value) : Resp.textOf(value)));
    List<byte[]> encoded = command.stream().map(Resp::bytes).toList();
    return Optional.of(Call.writing(encoded.get(1), Resp.command(encoded)));
  }

  private String type() {
    return shape == Shape.READ ? "stream" : name.startsWith("BZ") ? "zset" : "list";
  }

  private List<Integer> latestOnly() {
    return IntStream.range(0, name.equals("XREAD") ? keyCount : 0)
        .filter(i -> text(firstKey + keyCount + i).equals("$"))
        .boxed()
        .toList();
  }

  /** Returns the index of the value that a read's option was given last, or 0. */
  private int option(String wanted) {
    int found = 0;
    for (int at = 1; at < firstKey - 1; at++) {
      String word = text(at).toUpperCase(Locale.ROOT);
      found = word.equals(wanted) ? at + 1 : found;
      at += word.equals("GROUP") ? 2 : word.equals("NOACK") ? 0 : 1;
    }
    return found;
  }

  private String text(int index) {
    return new String(words.get(index), ISO_8859_1);
  }
}
