package dev.ringway.redis;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The Lua that must run atomically on a shard. {@code KEYS[1]} is always the marker. */
enum Script {
  /**
   * ARGV: format, cluster, node, epoch, and whether a missing marker may be written. Raises the
   * marker's epoch; returns 0 if the server is another's.
   */
  RAISE(
      Lua.EVEN_WHEN_FULL
          + """
          local m = redis.call('HMGET', KEYS[1], 'format', 'cluster', 'node', 'epoch')
          if m[1] and (m[1] ~= ARGV[1] or m[2] ~= ARGV[2] or m[3] ~= ARGV[3]) then return 0 end
          if (m[1] and tonumber(m[4]) < tonumber(ARGV[4])) or (not m[1] and ARGV[5] == 'true') then
            redis.call('HSET', KEYS[1], 'format', ARGV[1], 'cluster', ARGV[2], 'node', ARGV[3],
              'epoch', ARGV[4])
          end
          return 1
          """),

  /** ARGV: cluster, epoch. Takes the marker off, unless it has been raised since. */
  RELEASE(
      """
      local m = redis.call('HMGET', KEYS[1], 'cluster', 'epoch')
      if not m[1] or (m[1] == ARGV[1] and m[2] == ARGV[2]) then return redis.call('DEL', KEYS[1]) end
      return 0
      """),

  /** ARGV: an epoch. Notes the attempt that is copying keys here, so that a flush will show. */
  NOTE_ATTEMPT(Lua.EVEN_WHEN_FULL + "return redis.call('HSET', KEYS[1], 'copy', ARGV[1])"),

  /** Changes a key and leaves nothing behind, so that tracking reports it. */
  SIGNAL(Lua.EVEN_WHEN_FULL + "redis.call('SET', KEYS[2], '') return redis.call('DEL', KEYS[2])"),

  /** Returns each key's expiry: -1 for none, and {@link #GONE} if it is absent. */
  EXPIRIES(
      Lua.EXPIRY
          + """
          local found = {}
          for i = 2, #KEYS do found[i - 1] = expiry(KEYS[i]) end
          return found
          """),

  /** Returns each key's fingerprint, which is empty unless it is a stream. */
  FINGERPRINTS(
      Lua.FINGERPRINT
          + """
          local found = {}
          for i = 2, #KEYS do found[i - 1] = fingerprint(KEYS[i]) end
          return found
          """),

  /**
   * ARGV: a length. Returns for each key its fingerprint, its serialized value and its expiry. The
   * value is nil for an absent key, and a number if it is longer than that.
   */
  DUMPS(
      Lua.EXPIRY
          + Lua.FINGERPRINT
          + """
          local found = {}
          for i = 2, #KEYS do
            found[#found + 1] = fingerprint(KEYS[i])
            local value = redis.call('DUMP', KEYS[i])
            found[#found + 1] = value and #value > tonumber(ARGV[1]) and #value or value
            found[#found + 1] = expiry(KEYS[i])
          end
          return found
          """),

  /**
   * Runs a command on KEYS[2] with words from the list KEYS[3]. ARGV: its name, then for each word
   * either 0 and the word, or its number of pieces and nothing.
   */
  ASSEMBLE(
      """
      local words = {ARGV[1], KEYS[2]}
      for i = 2, #ARGV, 2 do
        local pieces = {ARGV[i + 1]}
        for p = 1, tonumber(ARGV[i]) do
          pieces[p] = redis.call('LPOP', KEYS[3])
          if not pieces[p] then return redis.error_reply('ERR the pieces of a value were lost') end
        end
        words[#words + 1] = table.concat(pieces)
      end
      redis.call(unpack(words))
      return 1
      """),

  /** Guarded; ARGV[2]: a budget. Returns how many keys fit it, then the index of each present. */
  PRESENT(
      Lua.GUARD
          + """
          local found, bytes, budget = {0}, 0, tonumber(ARGV[2])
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
        local expires = expiry(KEYS[i])
        local value = expires ~= -2 and redis.pcall(ARGV[1], KEYS[i])
        if type(value) == 'table' then
          if ARGV[1] ~= 'GET' then return value end
          value = {redis.call('TYPE', KEYS[i]).ok}
        end
        found[#found + 1] = value
        found[#found + 1] = expires
        bytes = bytes + (value and #value or 0)
        if bytes > tonumber(ARGV[2]) then break end
      end
      return found
      """),

  /**
   * ARGV: a budget. Returns for each of the first keys that fit it a list of its type, its expiry,
   * its contents and, for a hash on a server where fields expire, each field's expiry.
   */
  CONTENTS(
      Lua.EXPIRY
          + """
          local function contents(key, kind)
            if kind == 'string' then return redis.call('GET', key) end
            if kind == 'hash' then return redis.call('HGETALL', key) end
            if kind == 'list' then return redis.call('LRANGE', key, 0, -1) end
            if kind == 'set' then return redis.call('SMEMBERS', key) end
            if kind == 'zset' then return redis.call('ZRANGE', key, 0, -1, 'WITHSCORES') end
            if kind == 'stream' then return redis.call('XINFO', 'STREAM', key, 'FULL', 'COUNT', 0) end
            return redis.call('DUMP', key)
          end
          local found, bytes, fieldsExpire = {}, 0, true
          for i = 2, #KEYS do
            local kind = redis.call('TYPE', KEYS[i]).ok
            local expires, value, times = expiry(KEYS[i]), contents(KEYS[i], kind), {}
            for f = 1, kind == 'hash' and fieldsExpire and #value or 0, 2 do
              local time = redis.pcall('HPEXPIRETIME', KEYS[i], 'FIELDS', 1, value[f])
              if time.err then
                if not string.find(string.lower(time.err), 'unknown') then return time end
                fieldsExpire = false
                break
              end
              times[#times + 1] = time[1]
            end
            found[#found + 1] = {kind, expires, value, times}
            bytes = bytes + (type(value) == 'string' and #value
              or value and redis.call('MEMORY', 'USAGE', KEYS[i]) or 0)
            if bytes > tonumber(ARGV[1]) then break end
          end
          return found
          """),

  /** Guarded. Deletes the keys, and returns how many there were. */
  DROP(Lua.GUARD + "return redis.call('DEL', unpack(KEYS, 2))"),

  /** ARGV: a field, a token. Clears that very doubt. */
  CLEAR_DOUBT(
      """
      if redis.call('HGET', KEYS[1], ARGV[1]) ~= ARGV[2] then return 0 end
      return redis.call('HDEL', KEYS[1], ARGV[1])
      """),

  /** Stores a probe, which expires by itself if the check is cut short. */
  PROBE(Lua.EVEN_WHEN_FULL + "return redis.call('SET', KEYS[2], 'probe', 'EX', 60)");

  /** The expiry of a key that does not exist. */
  static final long GONE = -2;

  private static final class Lua {
    /** Returns when a key expires, or -1, or -2 if it is absent. Redis 6.2 has no PEXPIRETIME. */
    static final String EXPIRY =
        """
        local function expiry(key)
          local ttl = redis.call('PTTL', key)
          if ttl < 0 then return ttl end
          local exact = redis.pcall('PEXPIRETIME', key)
          if type(exact) == 'number' then return exact end
          local now = redis.call('TIME')
          return now[1] * 1000 + math.floor(now[2] / 1000) + ttl
        end
        """;

    /**
     * Sums up a stream in time that does not grow with its entries. An acknowledgement lowers a
     * count in it, and a delivery or a claim sets its consumer's time; so only a second claim
     * within the same millisecond could go unseen, and until that has passed the answer is "?".
     * Releasing an entry again changes nothing but its count of deliveries, so a group's first
     * 10,000 released entries are summed up too.
     */
    static final String FINGERPRINT =
        """
        local function field(list, name)
          for i = 1, #list, 2 do
            if list[i] == name then return list[i + 1] end
          end
        end
        local function fingerprint(key)
          if redis.call('TYPE', key).ok ~= 'stream' then return '' end
          local info = redis.call('XINFO', 'STREAM', key, 'FULL', 'COUNT', 1)
          local time = redis.call('TIME')
          local now = time[1] * 1000 + math.floor(time[2] / 1000)
          for _, group in ipairs(field(info, 'groups')) do
            for _, consumer in ipairs(field(group, 'consumers')) do
              if math.abs(now - field(consumer, 'seen-time')) <= 1 then return '?' end
            end
            if (field(group, 'nacked-count') or 0) > 0 then
              group[#group + 1] = redis.call('XPENDING', key, field(group, 'name'),
                'IDLE', string.format('%d', now / 2), '-', '+', 10000)
            end
          end
          return redis.sha1hex(cmsgpack.pack(info))
        end
        """;

    /** A full server is a reason to add a node, and lets a script go on once it has written. */
    static final String EVEN_WHEN_FULL = "redis.call('HDEL', KEYS[1], '')\n";

    /** ARGV: the field of a doubt about the target. Returns its token, if there is one. */
    static final String GUARD =
        """
        local doubt = redis.call('HGET', KEYS[1], ARGV[1])
        if doubt then return doubt end
        """;
  }

  private final String source;

  Script(String source) {
    this.source = source;
  }

  /** Returns the words of a call, as {@link Link#send} takes them. */
  Object[] command(List<?> keys, Object... arguments) {
    return new Object[] {
      "EVAL", source, keys.size() + 1, Reserved.MARKER, keys, List.of(arguments)
    };
  }

  void send(Link link, List<?> keys, Object... arguments) {
    link.send(command(keys, arguments));
  }

  @Nullable Object run(Link link, List<?> keys, Object... arguments) {
    return link.call(command(keys, arguments));
  }
}
