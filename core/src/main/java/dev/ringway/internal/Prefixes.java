package dev.ringway.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The prefixes whose keys are placed as one. A value: order and repeats make no difference. */
public final class Prefixes {
  public static final int MAX_COUNT = 256;
  public static final int MAX_BYTES = 256;
  public static final Prefixes NONE = of(List.of());

  private final List<String> texts;

  /** The prefixes that start with each byte, longest first, so most keys are compared with none. */
  private final byte[][][] byFirstByte = new byte[256][][];

  private Prefixes(List<String> texts) {
    this.texts = texts;
    List<byte[]> longestFirst =
        texts.stream()
            .map(text -> text.getBytes(UTF_8))
            .sorted(Comparator.comparingInt(prefix -> -prefix.length))
            .toList();
    Arrays.setAll(
        byFirstByte,
        first -> longestFirst.stream().filter(p -> p[0] == (byte) first).toArray(byte[][]::new));
  }

  /** Returns these prefixes, or throws. */
  public static Prefixes of(Collection<String> prefixes) {
    List<String> distinct = List.copyOf(new TreeSet<>(prefixes));
    if (distinct.size() > MAX_COUNT) {
      throw new IllegalArgumentException(
          "at most " + MAX_COUNT + " prefixes can be kept together, not " + distinct.size());
    }
    for (String prefix : distinct) {
      int length = prefix.getBytes(UTF_8).length;
      if (length < 1 || length > MAX_BYTES) {
        throw new IllegalArgumentException(
            "a prefix has from 1 to " + MAX_BYTES + " bytes, not " + length);
      }
      if (!UTF_8.newEncoder().canEncode(prefix)) {
        throw new IllegalArgumentException("a prefix must not hold half of a surrogate pair");
      }
    }
    return new Prefixes(distinct);
  }

  /** Returns the prefixes, sorted. */
  public List<String> texts() {
    return texts;
  }

  /** Returns the length of the key's longest prefix, or of the whole key if it has none. */
  public int cut(byte[] key, int offset, int length) {
    if (length > 0) {
      for (byte[] prefix : byFirstByte[key[offset] & 0xFF]) {
        if (prefix.length <= length
            && Arrays.equals(prefix, 0, prefix.length, key, offset, offset + prefix.length)) {
          return prefix.length;
        }
      }
    }
    return length;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Prefixes that && texts.equals(that.texts);
  }

  @Override
  public int hashCode() {
    return texts.hashCode();
  }
}
