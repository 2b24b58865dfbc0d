package dev.ringway.analysis;

import org.jspecify.annotations.Nullable;

/**
 * The caller's keys, which remember a random sample of themselves as they are read. Give it to an
 * {@link Analysis} or a {@link Plan} first, and {@link Replication} and {@link ReplicaMovement}
 * then need no second reading, which a pipe would not allow. Not thread-safe.
 */
public final class KeySample implements Keys {
  private static final int CAPACITY = 1 << 17;

  private final Keys source;
  private @Nullable Reservoir kept;

  private KeySample(Keys source) {
    this.source = source;
  }

  /**
   * {@return the same keys, not yet read}
   *
   * @param keys any keys
   */
  public static KeySample of(Keys keys) {
    return keys instanceof KeySample sample ? sample : new KeySample(keys);
  }

  @Override
  public void forEach(Visitor visitor) {
    read(visitor);
  }

  /** Hands over at most {@code limit} of the keys, and returns what they stand for. */
  Basis visit(int limit, Visitor visitor) {
    Reservoir all = kept == null ? read((bytes, offset, length) -> {}) : kept;
    Reservoir few = new Reservoir(limit);
    all.forEach(few);
    long count = few.basis().keys();
    if (count == 0) {
      throw new IllegalArgumentException("there are no keys to count");
    }
    few.forEach(visitor);
    return count == all.basis().keys() ? all.basis() : few.basis();
  }

  private Reservoir read(Visitor visitor) {
    Reservoir sample = new Reservoir(CAPACITY);
    source.forEach(
        (bytes, offset, length) -> {
          visitor.visit(bytes, offset, length);
          sample.visit(bytes, offset, length);
        });
    kept = sample;
    return sample;
  }
}
