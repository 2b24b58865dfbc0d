package dev.ringway;

import java.nio.charset.StandardCharsets;
import java.util.List;

/**
 * Turns bytes into a number. A ring uses the number's low 32 bits; a slot table and {@code modulo}
 * take the remainder of the whole number, read as unsigned.
 *
 * <p>An implementation must be deterministic and thread-safe, and must not keep or change the
 * array.
 */
@FunctionalInterface
public interface Hash {
  /**
   * {@return a built-in hash}
   *
   * @param name one of {@link #names()}
   * @throws IllegalArgumentException if there is no such hash
   */
  static Hash named(String name) {
    return StandardHash.named(name);
  }

  /** {@return the names of the built-in hashes, the default ({@code xxh3}) first} */
  static List<String> names() {
    return StandardHash.names();
  }

  /**
   * {@return the hash of part of an array}
   *
   * @param bytes holds the input
   * @param offset where the input starts
   * @param length how many bytes it has
   */
  long hash(byte[] bytes, int offset, int length);

  /**
   * {@return the hash of a text's UTF-8 bytes}
   *
   * @param text the input
   */
  default long hash(String text) {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    return hash(bytes, 0, bytes.length);
  }

  /**
   * {@return how many low bits of a result vary, from 1 to 64} A hash of fewer than 32 bits should
   * say so, since it makes a smaller ring, and shares are parts of that ring.
   */
  default int bits() {
    return Long.SIZE;
  }
}
