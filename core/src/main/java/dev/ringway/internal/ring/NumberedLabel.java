package dev.ringway.internal.ring;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;

/** The UTF-8 bytes of a prefix followed by 0, then by 1, and so on, counted up in place. */
public final class NumberedLabel {
  private static final int MAX_DIGITS = 10;

  private final byte[] bytes;
  private final int start;
  private int length;

  /** Starts at the prefix followed by 0. */
  public NumberedLabel(String prefix) {
    byte[] encoded = prefix.getBytes(UTF_8);
    this.start = encoded.length;
    this.length = start + 1;
    this.bytes = Arrays.copyOf(encoded, start + MAX_DIGITS);
    bytes[start] = '0';
  }

  /** Returns the array that starts with the label. */
  public byte[] bytes() {
    return bytes;
  }

  public int length() {
    return length;
  }

  /** Adds one to the number. */
  public void next() {
    int at = length - 1;
    for (; at >= start && bytes[at] == '9'; at--) {
      bytes[at] = '0';
    }
    if (at >= start) {
      bytes[at]++;
    } else {
      bytes[start] = '1';
      bytes[length++] = '0';
    }
  }
}
