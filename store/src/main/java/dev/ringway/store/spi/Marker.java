package dev.ringway.store.spi;

/** What a shard stores about itself: whose it is, and the lowest epoch that it lets in. */
public record Marker(int format, String cluster, String node, long epoch) {
  /** The version of a shard's marker and data. */
  public static final int FORMAT = 1;
}
