package dev.ringway.store;

/**
 * Where a member reads keys from Redis shards. A replica's answer can be a little out of date, even
 * of the member's own writes.
 */
public enum ReadFrom {
  /** Always the primary. */
  PRIMARY,
  /** The replicas in turn, and the primary while none is fit to be read. */
  PREFER_REPLICA,
  /** The primary and the replicas that are fit to be read, in turn. */
  ANY
}
