package dev.ringway.store.spi;

/** Opens one kind of shard. Found by {@link java.util.ServiceLoader}. */
public interface ShardProvider {
  /** Returns whether the address is of this kind. */
  boolean accepts(String address);

  /** Returns the shard without connecting to it yet, or throws if the address is malformed. */
  Shard open(ShardContext context);
}
