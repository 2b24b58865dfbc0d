package dev.ringway.faults.moves;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import redis.clients.jedis.Jedis;

/** A type of Redis key, with a command that adds its n-th element. */
enum Kind {
  HASH("HSET", "field:#", "value:#"),
  SET("SADD", "member:#"),
  SORTED_SET("ZADD", "#.25", "member:#"),
  LIST("RPUSH", "element:#"),
  STREAM("XADD", "#-1", "field", "value:#"),
  /** Each element is 100 bytes. */
  STRING("APPEND", "#" + "-".repeat(92));

  private static final int FIRST = 10_000_000;
  private static final int PER_SCRIPT = 50_000;

  /** Adds the elements from ARGV[1] to ARGV[2], by the command in the rest of ARGV. */
  private static final String FILL =
      """
      for n = tonumber(ARGV[1]), tonumber(ARGV[2]) do
        local words = {}
        for i = 4, #ARGV do words[i - 3] = (ARGV[i]:gsub('#', n)) end
        redis.call(ARGV[3], KEYS[1], unpack(words))
      end
      """;

  private final String words;

  Kind(String... words) {
    this.words = String.join(" ", words);
  }

  /** Goes round all types. */
  static Kind inTurn(int turn) {
    List<Kind> all = List.of(values());
    return all.get(turn % all.size());
  }

  String key() {
    return name().toLowerCase(Locale.ROOT) + ":";
  }

  /** Adds a run of elements on the server itself. */
  Void fill(Jedis redis, String key, int from, int count) {
    for (int n = from; n < from + count; n += PER_SCRIPT) {
      int last = Math.min(from + count, n + PER_SCRIPT) - 1;
      String arguments = (FIRST + n) + " " + (FIRST + last) + " " + words;
      redis.eval(FILL, List.of(key), List.of(arguments.split(" ", -1)));
    }
    return null;
  }

  /** Adds one element with the type's own command. */
  void add(Jedis redis, String key, int n) {
    String[] line = words.replace("#", "" + (FIRST + n)).split(" ", -1);
    byte[] command = line[0].getBytes(StandardCharsets.UTF_8);
    line[0] = key;
    redis.sendCommand(() -> command, line);
  }

  /** Returns a digest of a key's content, and of whether it expires, that no encoding affects. */
  static String digest(Jedis redis, String key) {
    byte[] debug = "DEBUG".getBytes(StandardCharsets.UTF_8);
    List<?> digests = (List<?>) redis.sendCommand(() -> debug, "DIGEST-VALUE", key);
    return new String((byte[]) digests.get(0), StandardCharsets.UTF_8);
  }
}
