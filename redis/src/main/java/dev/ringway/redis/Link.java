package dev.ringway.redis;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import redis.clients.jedis.Protocol;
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
  /** The epoch of a connection that no fence ends, and that therefore writes no user's key. */
  static final long UNFENCED = 0;

  private static final int BUFFER_BYTES = 16 << 10;

  private final Wire wire;
  private final long epoch;
  private final RedisInputStream in;
  private final RedisOutputStream out;
  private int unanswered;
  private long unansweredBytes;
  private @Nullable String runId;

  Link(Wire wire, long epoch) {
    this.wire = wire;
    this.epoch = epoch;
    this.in = new RedisInputStream(wire.in(), BUFFER_BYTES);
    this.out = new RedisOutputStream(wire.out(), BUFFER_BYTES);
  }

  Wire wire() {
    return wire;
  }

  /** Returns the epoch in the connection's name, which is that of all its commands. */
  long epoch() {
    return epoch;
  }

  /** Returns what tells this run of this server from all others. No reply may be outstanding. */
  String runId() {
    if (runId == null) {
      runId = Info.of(this, "server").text("run_id");
    }
    return runId;
  }

  /** Queues a command of byte arrays, texts and numbers; a list stands for its elements. */
  void send(Object... words) {
    int count = 0;
    for (Object word : words) {
      count += word instanceof List<?> list ? list.size() : 1;
    }
    unanswered++;
    try {
      out.write((byte) '*');
      out.writeIntCrLf(count);
      for (Object word : words) {
        if (word instanceof List<?> list) {
          for (Object element : list) {
            write(bytes(element));
          }
        } else {
          write(bytes(word));
        }
      }
    } catch (IOException e) {
      throw new JedisConnectionException(e);
    }
  }

  /** Returns roughly how many bytes have been sent since replies were last read. */
  long unansweredBytes() {
    return unansweredBytes;
  }

  /** Sends what is queued and returns all replies, with errors among them as exceptions. */
  List<@Nullable Object> replies() {
    flush();
    List<@Nullable Object> replies = new ArrayList<>(unanswered);
    for (; unanswered > 0; unanswered--) {
      try {
        replies.add(Protocol.read(in));
      } catch (JedisDataException e) {
        if (Failures.isLastWord(String.valueOf(e.getMessage()))) {
          throw e;
        }
        replies.add(e);
      }
    }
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

  /** Runs a command after any that are queued, and returns its reply or its own error. */
  @Nullable Object attempt(Object... words) {
    results();
    send(words);
    return replies().get(0);
  }

  long number(Object... words) {
    return (Long) Objects.requireNonNull(call(words));
  }

  /** Runs a command whose reply the caller takes apart as it arrives, to its very end. */
  Incoming stream(Object... words) {
    results();
    send(words);
    flush();
    unanswered = 0;
    return incoming();
  }

  Incoming incoming() {
    return new Incoming(in);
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

  /** Reads a list of names and values, leaving out the null ones. */
  static Map<String, Object> fields(@Nullable Object reply) {
    List<?> flat = list(reply);
    Map<String, Object> fields = new HashMap<>();
    for (int i = 0; i < flat.size(); i += 2) {
      if (flat.get(i + 1) != null) {
        fields.put(text(flat.get(i)), flat.get(i + 1));
      }
    }
    return fields;
  }

  static byte[] bytes(Object word) {
    return word instanceof byte[] bytes ? bytes : word.toString().getBytes(UTF_8);
  }

  private void write(byte[] word) throws IOException {
    out.write((byte) '$');
    out.writeIntCrLf(word.length);
    out.write(word);
    out.writeCrLf();
    unansweredBytes += word.length + 8;
  }

  private void flush() {
    unansweredBytes = 0;
    try {
      out.flush();
    } catch (IOException e) {
      throw new JedisConnectionException(e);
    }
  }
}
