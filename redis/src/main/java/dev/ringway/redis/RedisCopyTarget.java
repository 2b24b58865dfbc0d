package dev.ringway.redis;

import dev.ringway.store.spi.Copy;
import dev.ringway.store.spi.CopyTarget;
import dev.ringway.store.spi.ShardContext;
import dev.ringway.store.spi.UnfitException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import redis.clients.jedis.exceptions.JedisDataException;

/**
 * Writes copies to a server, over one connection that all sources share and that is never made
 * anew. A restart shows as the end of that connection, a flush as the loss of a field in the
 * marker, and an eviction in the server's statistics.
 */
final class RedisCopyTarget implements CopyTarget {
  private static final String USER = "copy";

  /** How much is sent before waiting for the replies, so that a slow link stays full. */
  private static final int WINDOW_BYTES = 256 << 10;

  private static final int BOOKKEEPING_BYTES = 32;

  /** A serialized value ends in two bytes of version and eight of checksum. */
  private static final int TRAILER_BYTES = 10;

  private final Server server;
  private final Link link;
  private final long evictions;
  private final Map<Integer, Boolean> readableVersions = new HashMap<>();

  /** Overwriting one of these would stall the server, so they are unlinked first. */
  private final Set<ByteBuffer> bigKeys = new HashSet<>();

  /** How much may be written before asking again whether there is room. */
  private long allowance;

  private boolean tried;

  RedisCopyTarget(Server server, long epoch) {
    this.server = server;
    this.link = server.connect(USER, epoch);
    this.evictions =
        server.use(
            link,
            same -> {
              Script.NOTE_ATTEMPT.run(link, List.of(), epoch);
              return Info.of(link, "stats").number("evicted_keys");
            });
  }

  /** Returns the name of the connections over which an attempt writes. */
  static String connectionName(ShardContext context, long epoch) {
    return new Greeting(context, epoch).name(USER).get(2);
  }

  @Override
  public List<byte[]> write(List<Copy> copies) {
    return locked(same -> store(copies));
  }

  @Override
  public void confirm() {
    locked(
        same -> {
          link.send("HGET", Reserved.MARKER, "copy");
          link.send("INFO", "stats");
          List<@Nullable Object> replies = link.results();
          if (Info.parse(replies.get(replies.size() - 1)).number("evicted_keys") != evictions) {
            throw server.context.failure(
                "is evicting keys, and so perhaps copies: give it more memory");
          }
          if (!Link.text(replies.get(replies.size() - 2)).equals(Long.toString(link.epoch()))) {
            throw server.context.failure("was flushed while keys were being copied to it");
          }
          Confirmations.awaitAll(server, link);
          return true;
        });
  }

  @Override
  public void close() {
    server.discard(link);
  }

  /** Queues one command of a copy in pieces. */
  void send(Object... words) {
    locked(
        same -> {
          requireRoom(size(Arrays.asList(words)));
          link.send(words);
          return drainIfFull();
        });
  }

  /** Runs one command of a copy in pieces, and returns its error if it has one. */
  Optional<String> attempt(Object... words) {
    return locked(
        same -> {
          requireRoom(size(Arrays.asList(words)));
          return error(words);
        });
  }

  synchronized void noteBig(byte[] key) {
    bigKeys.add(ByteBuffer.wrap(key));
  }

  UnfitException unfit(String problem) {
    return new UnfitException(server.context.says(server.address.scrub(problem)));
  }

  private synchronized <T> T locked(Function<Link, T> work) {
    return server.use(
        link,
        same -> {
          try {
            return work.apply(link);
          } catch (JedisDataException e) {
            String error = String.valueOf(e.getMessage());
            if (Failures.busy(error).isPresent() || Failures.isReadOnly(error)) {
              throw e;
            }
            throw unfit(
                error.contains("OOM")
                    ? "has too little memory: " + error
                    : "refuses a key: " + Failures.whyKeyIsRefused(error));
          }
        });
  }

  private List<byte[]> store(List<Copy> copies) {
    long bytes = 0;
    for (Copy copy : copies) {
      bytes += copy.key().length + copy.content().length + 2 * BOOKKEEPING_BYTES;
    }
    requireRoom(bytes);
    List<byte[]> refused = new ArrayList<>();
    List<byte[]> absent = new ArrayList<>();
    List<byte[]> pairs = new ArrayList<>();
    long pairBytes = 0;
    for (Copy copy : copies) {
      byte[] key = copy.key();
      if (!bigKeys.isEmpty() && bigKeys.remove(ByteBuffer.wrap(key))) {
        link.send("UNLINK", key);
      }
      if (copy.form() == Copy.Form.ABSENT) {
        absent.add(key);
      } else if (copy.form() == Copy.Form.SERIALIZED) {
        if (!restore(copy)) {
          refused.add(key);
        }
      } else if (copy.expiresAt() != Copy.NEVER) {
        link.send("SET", key, copy.content(), "PXAT", copy.expiresAt());
      } else {
        pairs.add(key);
        pairs.add(copy.content());
        pairBytes += key.length + copy.content().length;
        if (pairBytes > WINDOW_BYTES) {
          sendAll("MSET", pairs);
          pairBytes = 0;
        }
      }
    }
    sendAll("MSET", pairs);
    sendAll("UNLINK", absent);
    drainIfFull();
    return refused;
  }

  private void sendAll(String command, List<byte[]> words) {
    if (!words.isEmpty()) {
      link.send(command, words);
      words.clear();
    }
  }

  /** The first value of each version is a trial. Returns false if the server cannot read those. */
  private boolean restore(Copy copy) {
    byte[] payload = copy.content();
    int version = ByteBuffer.wrap(payload).getChar(payload.length - TRAILER_BYTES);
    Object[] command = {
      "RESTORE", copy.key(), Math.max(0, copy.expiresAt()), payload, "ABSTTL", "REPLACE"
    };
    Boolean readable = readableVersions.get(version);
    if (readable == null) {
      readable = error(command).isEmpty();
      readableVersions.put(version, readable);
    } else if (readable) {
      link.send(command);
    }
    return readable;
  }

  private Optional<String> error(Object... words) {
    return link.attempt(words) instanceof JedisDataException e
        ? Optional.of(String.valueOf(e.getMessage()))
        : Optional.empty();
  }

  private boolean drainIfFull() {
    // The first batch is waited for, so that a server that refuses copies is found out at once.
    boolean full = !tried || link.unansweredBytes() > WINDOW_BYTES;
    tried = true;
    if (full) {
      link.results();
    }
    return full;
  }

  /**
   * A server that is set to evict would make room for copies by dropping the keys that it serves.
   */
  private void requireRoom(long bytes) {
    allowance -= bytes;
    if (allowance < 0) {
      long room = Info.of(link, "memory").freeBytes();
      // What is written passes through the server's buffers before it is stored.
      if (room < 3 * bytes + WINDOW_BYTES) {
        throw unfit("has too little memory: the copies so far have taken it to its maxmemory");
      }
      allowance = room / 8 - bytes;
    }
  }

  private static long size(Object word) {
    if (word instanceof List<?> words) {
      long sum = 0;
      for (Object each : words) {
        sum += size(each);
      }
      return sum;
    }
    return word instanceof byte[] bytes ? bytes.length + BOOKKEEPING_BYTES : 0;
  }
}
