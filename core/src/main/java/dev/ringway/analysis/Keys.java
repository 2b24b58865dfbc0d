package dev.ringway.analysis;

import static java.nio.charset.StandardCharsets.UTF_8;

/**
 * The caller's own keys, as a stream of any length. Each analysis reads it once, in memory that
 * does not grow with it. A key that comes twice counts twice.
 */
@FunctionalInterface
public interface Keys {
  /** Takes one key at a time. */
  @FunctionalInterface
  interface Visitor {
    /**
     * Takes a key. The array may be reused as soon as this returns.
     *
     * @param bytes holds the key
     * @param offset where the key starts
     * @param length how many bytes it has
     */
    void visit(byte[] bytes, int offset, int length);
  }

  /**
   * {@return these texts as keys}
   *
   * @param keys each stands for its UTF-8 bytes
   */
  static Keys of(Iterable<String> keys) {
    return visitor -> {
      for (String key : keys) {
        byte[] bytes = key.getBytes(UTF_8);
        visitor.visit(bytes, 0, bytes.length);
      }
    };
  }

  /**
   * Hands over every key, on the calling thread.
   *
   * @param visitor takes them
   */
  void forEach(Visitor visitor);
}
