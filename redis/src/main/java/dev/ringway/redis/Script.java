package dev.ringway.redis;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The Lua that must run atomically on a shard. {@code KEYS[1]} is always the marker. */
enum Script {
  /** ARGV: format, cluster, node, epoch. Claims the server or raises its epoch; 0 if another's. */
  RAISE(
      Lua.EVEN_WHEN_FULL
          + """
          local m = redis.call('HMGET', KEYS[1], 'format', 'cluster', 'node', 'epoch')
          if m[1] and (m[1] ~= ARGV[1] or m[2] ~= ARGV[2] or m[3] ~= ARGV[3]) then return 0 end
          if not m[1] or tonumber(m[4]) < tonumber(ARGV[4]) then
            redis.call('HSET', KEYS[1], 'format', ARGV[1], 'cluster', ARGV[2], 'node', ARGV[3],
              'epoch', ARGV[4])
          end
          return 1
          """),

  /** ARGV: cluster, epoch. Takes the marker off, unless it has been raised since. */
  RELEASE(
      """
      local m = redis.call('HMGET', KEYS[1], 'cluster', 'epoch')
      if m[1] == ARGV[1] and m[2] == ARGV[2] then return redis.call('DEL', KEYS[1]) end
      return 0
      """),

  /** Guarded; ARGV[3]: a budget. Returns how many keys fit it, then the index of each present. */
  PRESENT(
      Lua.GUARD
          + """
          local found, bytes, budget = {0}, 0, tonumber(ARGV[3])
          for i = 2, #KEYS do
            local size = redis.call('MEMORY', 'USAGE', KEYS[i])
            if size then
              bytes = bytes + size
              if bytes > budget and #found > 1 then break end
              found[#found + 1] = i - 2
            end
            found[1] = i - 1
          end
          return found
          """),

  /**
   * ARGV: GET or DUMP, a budget. Returns a value and an expiry (-1 for none) for each of the first
   * keys that fit it. The value is nil for an absent key, and a list of its type if GET cannot read
   * it.
   */
  READ(
      Lua.EXPIRY
          + """
      local found, bytes = {}, 0
      for i = 2, #KEYS do
        local ttl = redis.call('PTTL', KEYS[i])
        local value = ttl ~= -2 and redis.pcall(ARGV[1], KEYS[i])
        if type(value) == 'table' then
          if ARGV[1] ~= 'GET' then return value end
          value = {redis.call('TYPE', KEYS[i]).ok}
        end
        found[#found + 1] = value
        found[#found + 1] = expiry(KEYS[i], ttl)
        bytes = bytes + (value and #value or 0)
        if bytes > tonumber(ARGV[2]) then break end
      end
      return found
      """),

  /**
   * ARGV: a length. Returns a value and an expiry for each key: nil unless it is a string that
   * short.
   */
  SHORT_STRINGS(
      Lua.EXPIRY
          + """
      local found, limit = {}, tonumber(ARGV[1])
      for i = 2, #KEYS do
        local ttl = redis.call('PTTL', KEYS[i])
        local value = ttl ~= -2 and redis.pcall('GETRANGE', KEYS[i], '0', ARGV[1])
        found[2 * i - 3] = type(value) == 'string' and #value <= limit and value
        found[2 * i - 2] = expiry(KEYS[i], ttl)
      end
      return found
      """),

  /** Guarded. Deletes the keys, and returns how many there were. */
  DROP(Lua.GUARD + "return redis.call('DEL', unpack(KEYS, 2))"),

  /** ARGV: a field, a token. Records a doubt if any of the keys is left; returns how many are. */
  DOUBT_IF_LEFT(
      """
      local left = redis.call('EXISTS', unpack(KEYS, 2))
      if left > 0 then
      """
          + Lua.EVEN_WHEN_FULL
          + """
            redis.call('HSET', KEYS[1], ARGV[1], ARGV[2])
          end
          return left
          """),

  /** ARGV: a field, a token. Clears that very doubt. */
  CLEAR_DOUBT(
      """
      if redis.call('HGET', KEYS[1], ARGV[1]) ~= ARGV[2] then return 0 end
      return redis.call('HDEL', KEYS[1], ARGV[1])
      """),

  /** Stores a probe, which expires by itself if the check is cut short. */
  PROBE(Lua.EVEN_WHEN_FULL + "return redis.call('SET', KEYS[2], 'probe', 'EX', 60)");

  private static final class Lua {
    /** Returns when a key expires, or -1. Redis 6.2 has no PEXPIRETIME. */
    static final String EXPIRY =
        """
        local function expiry(key, ttl)
          if ttl < 0 then return -1 end
          local exact = redis.pcall('PEXPIRETIME', key)
          if type(exact) == 'number' then return exact end
          local now = redis.call('TIME')
          return now[1] * 1000 + math.floor(now[2] / 1000) + ttl
        end
        """;

    /** A full server is a reason to add a node, and lets a script go on once it has written. */
    static final String EVEN_WHEN_FULL = "redis.call('HDEL', KEYS[1], '')\n";

    /**
     * ARGV: the epoch, the doubt's field. Returns the token of a doubt about the target. The epoch
     * is checked as well, since a command that timed out may run after its member has acknowledged.
     */
    static final String GUARD =
        """
        local m = redis.call('HMGET', KEYS[1], 'epoch', ARGV[2])
        if m[1] and tonumber(m[1]) > tonumber(ARGV[1]) then
          return redis.error_reply('FENCED the shard is at epoch ' .. m[1])
        end
        if m[2] then return m[2] end
        """;
  }

  private final String source;

  Script(String source) {
    this.source = source;
  }

  void send(Link link, List<?> keys, Object... arguments) {
    link.send("EVAL", source, keys.size() + 1, Reserved.MARKER, keys, List.of(arguments));
  }

  @Nullable Object run(Link link, List<?> keys, Object... arguments) {
    return link.call("EVAL", source, keys.size() + 1, Reserved.MARKER, keys, List.of(arguments));
  }
}
