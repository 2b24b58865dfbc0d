package dev.ringway.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A key, its value and perhaps an expiry. Entries are equal when their contents are. The arrays are
 * not copied, so leave them unchanged while the entry is in use.
 */
public final class Entry {
  private static final Instant LATEST = Instant.parse("9999-12-31T23:59:59.999Z");

  private final byte[] key;
  private final byte[] value;
  private final @Nullable Instant expiresAt;
  private final @Nullable String redisType;

  private Entry(byte[] key, byte[] value, @Nullable Instant expiresAt, @Nullable String redisType) {
    this.key = Objects.requireNonNull(key, "key");
    this.value = Objects.requireNonNull(value, "value");
    this.expiresAt = expiresAt;
    this.redisType = redisType;
  }

  /**
   * {@return an entry that does not expire}
   *
   * @param key any bytes
   * @param value any bytes
   */
  public static Entry of(byte[] key, byte[] value) {
    return new Entry(key, value, null, null);
  }

  /**
   * {@return an entry that does not expire}
   *
   * @param key stands for its UTF-8 bytes
   * @param value any bytes
   */
  public static Entry of(String key, byte[] value) {
    return of(key.getBytes(UTF_8), value);
  }

  /**
   * {@return this entry with an expiry} Putting an entry that has expired removes its key.
   *
   * @param time kept to the millisecond, and no later than the year 9999
   */
  public Entry expiringAt(Instant time) {
    Instant bounded = time.isAfter(LATEST) ? LATEST : time;
    return new Entry(
        key,
        value,
        bounded.isBefore(Instant.EPOCH) ? Instant.EPOCH : bounded.truncatedTo(ChronoUnit.MILLIS),
        redisType);
  }

  /**
   * {@return this entry, with its value standing for the contents of a Redis key} This rebuilds an
   * entry that was saved from {@link Store#export}. Only Redis shards can store it.
   *
   * @param type the {@link #redisType} of the saved entry
   */
  public Entry withRedisType(String type) {
    return new Entry(key, value, expiresAt, Objects.requireNonNull(type, "type"));
  }

  /**
   * {@return the key's type in Redis, such as {@code hash}, if the value is in the encoding of
   * {@link Store#export} rather than plain bytes}
   */
  public Optional<String> redisType() {
    return Optional.ofNullable(redisType);
  }

  /** {@return the key} */
  public byte[] key() {
    return key;
  }

  /** {@return the value} */
  public byte[] value() {
    return value;
  }

  /** {@return when the entry expires, if it does} */
  public Optional<Instant> expiresAt() {
    return Optional.ofNullable(expiresAt);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Entry that
        && Arrays.equals(key, that.key)
        && Arrays.equals(value, that.value)
        && Objects.equals(expiresAt, that.expiresAt)
        && Objects.equals(redisType, that.redisType);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(key);
  }

  /** Returns the key and the value's size, but not the value. */
  @Override
  public String toString() {
    return new String(key, UTF_8) + " (" + value.length + " bytes)";
  }
}
