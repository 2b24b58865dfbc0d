package dev.ringway.redis;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.util.Arrays;

/** Ringway's own keys: the marker, and short-lived ones for probes, barriers and pieces. */
public final class Reserved {
  /**
   * A hash of {@code format}, {@code cluster}, {@code node}, {@code epoch}, and notes on a change.
   */
  public static final String MARKER = "__ringway__";

  /** A connection publishes its epoch here whenever it takes one. */
  public static final String EPOCH_CHANNEL = MARKER + ":epoch";

  static final String PROBE = MARKER + ":probe:";
  private static final byte[] MARKER_BYTES = MARKER.getBytes(US_ASCII);
  private static final byte[] PROBE_BYTES = PROBE.getBytes(US_ASCII);

  private Reserved() {}

  public static boolean is(byte[] bytes, int offset, int length) {
    byte[] name = length == MARKER_BYTES.length ? MARKER_BYTES : PROBE_BYTES;
    return length >= name.length
        && bytes[offset] == '_'
        && Arrays.equals(bytes, offset, offset + name.length, name, 0, name.length);
  }

  static boolean is(byte[] key) {
    return is(key, 0, key.length);
  }
}
