package dev.ringway.redis;

import dev.ringway.store.text.KeyText;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import redis.clients.jedis.exceptions.JedisDataException;

/**
 * Copies one key by its type's own commands, a piece at a time, so that neither server stalls and
 * any two versions understand each other. The result is right if the key did not change meanwhile.
 */
final class Piecemeal {
  private static final int PAGE_ELEMENTS = 1000;

  /** Errors that mean that the key was replaced, or lost a consumer group, while it was read. */
  private static final String REPLACED = "(?s).*(WRONGTYPE|NOGROUP|no such key).*";

  private final Link source;
  private final RedisCopyTarget target;
  private final byte[] key;
  private final BooleanSupplier worthwhile;
  private final Spool spool;
  private final List<Object> batch = new ArrayList<>();
  private long batchBytes;
  private long memory;

  Piecemeal(Link source, RedisCopyTarget target, byte[] key, BooleanSupplier worthwhile) {
    this.source = source;
    this.target = target;
    this.key = key;
    this.worthwhile = worthwhile;
    this.spool = new Spool(target::send);
  }

  /** Returns false if the key is known to have changed, and the copy to be of no use. */
  boolean copy(StreamWatch streams) {
    source.send("TYPE", key);
    source.send("MEMORY", "USAGE", key);
    Script.EXPIRIES.send(source, List.of(key));
    List<@Nullable Object> facts = source.results();
    String type = Link.text(facts.get(0));
    memory = facts.get(1) instanceof Long bytes ? bytes : 0;
    long expiry = (Long) Link.list(facts.get(2)).get(0);
    streams.note(key, type.equals("stream") ? StreamPieces.fingerprint(source, key) : "");
    target.send("UNLINK", key);
    if (memory > Spool.PIECE_BYTES) {
      target.noteBig(key);
    }
    try {
      boolean whole = expiry == Script.GONE || copy(type);
      if (whole && expiry >= 0) {
        target.send("PEXPIREAT", key, expiry);
      }
      spool.discard();
      return whole;
    } catch (JedisDataException e) {
      if (!String.valueOf(e.getMessage()).matches(REPLACED)) {
        throw e;
      }
      spool.discard();
      return false;
    }
  }

  private boolean copy(String type) {
    return switch (type) {
      case "none" -> true;
      case "string" -> string();
      case "list" -> list();
      case "set" -> scan("SSCAN", "SADD", pageSize("SCARD"));
      case "zset" -> scan("ZSCAN", "ZADD", pageSize("ZCARD"));
      case "hash" -> scan("HSCAN", "HSET", pageSize("HLEN")) && fieldExpiries();
      case "stream" -> stream();
      // An array or a module's type has no commands that Ringway knows.
      default ->
          serialized(
              error ->
                  refused(
                      "it is of the type " + type + ", and " + Failures.whyKeyIsRefused(error)));
    };
  }

  /** Returns how many elements make a piece. */
  private int pageSize(String lengthCommand) {
    long each = memory / Math.max(1, source.number(lengthCommand, key));
    return (int) Math.max(1, Math.min(PAGE_ELEMENTS, Spool.PIECE_BYTES / Math.max(1, each)));
  }

  private boolean string() {
    for (long at = 0; worthwhile.getAsBoolean(); at += Spool.PIECE_BYTES) {
      byte[] piece = range(at);
      Optional<String> error = target.attempt("APPEND", key, piece);
      if (error.isPresent()) {
        return error.get().contains("maximum allowed size") ? longString() : refused(error.get());
      }
      if (piece.length < Spool.PIECE_BYTES) {
        return true;
      }
    }
    return false;
  }

  /** Only a script can store a string that is longer than the target lets a client make one. */
  private boolean longString() {
    target.send("UNLINK", key);
    for (int pieces = 0; worthwhile.getAsBoolean(); ) {
      byte[] piece = range((long) pieces++ * Spool.PIECE_BYTES);
      spool.push(piece);
      if (piece.length < Spool.PIECE_BYTES) {
        spool.send("SET", key, List.of(spool.gathered(pieces)));
        return true;
      }
    }
    return false;
  }

  private byte[] range(long from) {
    return source.stream("GETRANGE", key, from, from + Spool.PIECE_BYTES - 1).string();
  }

  private boolean list() {
    int size = pageSize("LLEN");
    for (long at = 0; worthwhile.getAsBoolean(); at += size) {
      if (forward(source.stream("LRANGE", key, at, at + size - 1), "RPUSH") < size) {
        return true;
      }
    }
    return false;
  }

  private boolean scan(String read, String write, int size) {
    for (String cursor = "0"; worthwhile.getAsBoolean(); ) {
      Incoming page = source.stream(read, key, cursor, "COUNT", size);
      page.length();
      cursor = Link.text(page.string());
      forward(page, write);
      if (cursor.equals("0")) {
        return true;
      }
    }
    return false;
  }

  /** Sends the elements of an array on with a command, and returns how many there were. */
  private int forward(Incoming page, String command) {
    boolean scored = command.equals("ZADD");
    int width = scored || command.equals("HSET") ? 2 : 1;
    int count = page.length();
    for (int i = 0; i < count; i += width) {
      for (int word = 0; word < width; word++) {
        int length = page.length();
        // ZSCAN gives the score after its member, and ZADD takes it before.
        batch.add(batch.size() - (scored ? word : 0), spool.word(page, length));
        batchBytes += length;
      }
      if (batchBytes > Spool.PIECE_BYTES
          || batch.size() >= 2 * PAGE_ELEMENTS
          || i + width == count) {
        spool.send(command, key, batch);
        batch.clear();
        batchBytes = 0;
      }
    }
    return count;
  }

  /** Redis 7.4 and Valkey 9 let single fields expire. */
  private boolean fieldExpiries() {
    if (source.attempt("HPEXPIRETIME", key, "FIELDS", 1, "") instanceof JedisDataException) {
      return true;
    }
    int size = pageSize("HLEN");
    for (String cursor = "0"; worthwhile.getAsBoolean(); ) {
      List<?> page = Link.list(source.call("HSCAN", key, cursor, "COUNT", size, "NOVALUES"));
      List<?> fields = Link.list(page.get(1));
      List<?> times =
          fields.isEmpty()
              ? List.of()
              : Link.list(source.call("HPEXPIRETIME", key, "FIELDS", fields.size(), fields));
      for (int i = 0; i < times.size(); i++) {
        if ((Long) times.get(i) >= 0) {
          target.send("HPEXPIREAT", key, times.get(i), "FIELDS", 1, fields.get(i));
        }
      }
      cursor = Link.text(page.get(0));
      if (cursor.equals("0")) {
        return true;
      }
    }
    return false;
  }

  /** Only its serialized form has a stream's memory of its producers, so that is tried first. */
  private boolean stream() {
    StreamPieces pieces = new StreamPieces(source, target, key, spool, worthwhile);
    BooleanSupplier inPieces = () -> pieces.copy(pageSize("XLEN"));
    return pieces.remembersProducers()
        ? serialized(
            error -> Failures.isUnreadable(error) ? inPieces.getAsBoolean() : refused(error))
        : inPieces.getAsBoolean();
  }

  /** Sends the key whole. If the target refuses it, the result is what is made of that error. */
  private boolean serialized(Predicate<String> otherwise) {
    Incoming reply = source.stream("DUMP", key);
    int length = reply.length();
    if (length == Incoming.NULL) {
      return false;
    }
    List<String> errors = new ArrayList<>();
    Spool checked = new Spool(words -> target.attempt(words).ifPresent(errors::add));
    Object payload = checked.word(reply, length);
    if (errors.isEmpty()) {
      checked.send("RESTORE", key, List.of(0, payload));
    }
    checked.discard();
    return errors.isEmpty() || otherwise.test(errors.get(0));
  }

  private boolean refused(String error) {
    throw target.unfit("cannot take the key '" + KeyText.of(key) + "': " + error);
  }
}
