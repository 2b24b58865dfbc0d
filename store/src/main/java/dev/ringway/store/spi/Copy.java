package dev.ringway.store.spi;

/**
 * What a key held when its source read it.
 *
 * @param content the value or its serialized form; empty for the other forms
 * @param expiresAt milliseconds since 1970, or {@link #NEVER}
 */
@SuppressWarnings("ArrayRecordComponent")
public record Copy(byte[] key, Form form, byte[] content, long expiresAt) {
  public static final long NEVER = -1;

  private static final byte[] NOTHING = {};

  /** How the content is given. */
  public enum Form {
    /** The key does not exist, so no copy of it may. */
    ABSENT,
    STRING,
    /** Any type, as the server serializes it. Another version may be unable to read that. */
    SERIALIZED,
    /** Too much to read at once: see {@link CopySource#copyInPieces}. */
    BIG
  }

  public static Copy absent(byte[] key) {
    return new Copy(key, Form.ABSENT, NOTHING, NEVER);
  }

  public static Copy big(byte[] key) {
    return new Copy(key, Form.BIG, NOTHING, NEVER);
  }
}
