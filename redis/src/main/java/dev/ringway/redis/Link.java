package dev.ringway.redis;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ringway.store.spi.Marker;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import redis.clients.jedis.CommandArguments;
import redis.clients.jedis.Protocol;
import redis.clients.jedis.args.Rawable;
import redis.clients.jedis.exceptions.JedisConnectionException;
import redis.clients.jedis.exceptions.JedisDataException;
import redis.clients.jedis.util.RedisInputStream;
import redis.clients.jedis.util.RedisOutputStream;

/**
 * One connection, used by one thread at a time, speaking through Jedis's codec. A failure of the
 * connection throws {@link JedisConnectionException}, and an error reply {@link
 * JedisDataException}.
 */
final class Link {
  private static final int BUFFER_BYTES = 16 << 10;

  private final Wire wire;
  private final RedisInputStream in;
  private final RedisOutputStream out;
  private int unanswered;

  /** When the connection last did anything; the pool ends it if that is too long ago. */
  volatile long lastActive = System.nanoTime();

  volatile boolean waiting;
  volatile boolean timedOut;

  // What the greeting found.
  @Nullable Greeting greeting;
  Optional<Marker> marker = Optional.empty();
  String runId = "";
  long lowestEpoch = -1;

  /** The latest epoch for which this very connection raised the fence. */
  long fencedEpoch;

  Link(Wire wire) {
    this.wire = wire;
    this.in = new RedisInputStream(wire.in(), BUFFER_BYTES);
    this.out = new RedisOutputStream(wire.out(), BUFFER_BYTES);
  }

  /** Queues a command of byte arrays, texts and numbers; a list stands for its elements. */
  void send(Object... words) {
    List<byte[]> all = new ArrayList<>(words.length);
    for (Object word : words) {
      if (word instanceof List<?> list) {
        list.forEach(element -> all.add(bytes(element)));
      } else {
        all.add(bytes(word));
      }
    }
    Iterator<byte[]> rest = all.iterator();
    byte[] name = rest.next();
    CommandArguments command = new CommandArguments(() -> name);
    rest.forEachRemaining(word -> command.add((Rawable) () -> word));
    if (unanswered++ == 0) {
      lastActive = System.nanoTime();
      waiting = true;
    }
    Protocol.sendCommand(out, command);
  }

  /** Sends what is queued and returns all replies, with errors among them as exceptions. */
  List<@Nullable Object> replies() {
    try {
      out.flush();
    } catch (IOException e) {
      throw new JedisConnectionException(e);
    }
    List<@Nullable Object> replies = new ArrayList<>(unanswered);
    for (; unanswered > 0; unanswered--) {
      try {
        replies.add(Protocol.read(in));
      } catch (JedisDataException e) {
        replies.add(e);
      }
    }
    waiting = false;
    return replies;
  }

  /** Sends what is queued and returns all replies, or throws the first error. */
  List<@Nullable Object> results() {
    List<@Nullable Object> replies = replies();
    for (Object reply : replies) {
      if (reply instanceof JedisDataException e) {
        throw e;
      }
    }
    return replies;
  }

  /** Runs a command after any that are queued, and returns its reply. */
  @Nullable Object call(Object... words) {
    send(words);
    List<@Nullable Object> results = results();
    return results.get(results.size() - 1);
  }

  long number(Object... words) {
    return (Long) Objects.requireNonNull(call(words));
  }

  void close() {
    try {
      wire.socket().close();
    } catch (IOException e) {
      // It is unusable either way.
    }
  }

  static List<?> list(@Nullable Object reply) {
    return (List<?>) Objects.requireNonNull(reply);
  }

  static String text(@Nullable Object reply) {
    return reply instanceof byte[] bytes ? new String(bytes, UTF_8) : String.valueOf(reply);
  }

  static List<@Nullable String> texts(@Nullable Object reply) {
    List<@Nullable String> texts = new ArrayList<>();
    list(reply).forEach(element -> texts.add(element == null ? null : text(element)));
    return texts;
  }

  private static byte[] bytes(Object word) {
    return word instanceof byte[] bytes ? bytes : word.toString().getBytes(UTF_8);
  }
}
