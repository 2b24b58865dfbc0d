package dev.ringway.store;

import dev.ringway.store.member.Backends;
import dev.ringway.store.member.Member;
import dev.ringway.store.spi.Registry;
import dev.ringway.store.spi.Shard;
import dev.ringway.testing.Interception;

/** Opens a store with a part of the protocol taken out, to show that the checker notices. */
public enum Tampering {
  NONE,
  /** As a rebalancer, raises no fence. */
  NO_FENCE,
  /** As a member, operates on a moving key's new owner without pulling the key. */
  NO_PULL,
  /** As a member, hears nothing from the registry unless it asks, like one that has just woken. */
  DEAF;

  public Store open(String location, StoreOptions options) {
    Backends real = Backends.at(location, options);
    return new ClusterStore(
        Member.join(
            new Backends(
                real.location(),
                real.folder(),
                options,
                () -> Interception.of(Registry.class, real.registry().get(), this::onRegistry),
                context ->
                    Interception.of(Shard.class, real.shards().apply(context), this::onShard))));
  }

  private Object onShard(String method, Interception.Call real) throws Throwable {
    if (this == NO_FENCE && method.equals("fence")) {
      return null;
    }
    return (this == NO_PULL && method.equals("handOver")) ? (Object) 0 : real.proceed();
  }

  private Object onRegistry(String method, Interception.Call real) throws Throwable {
    if (this == DEAF
        && method.equals("read")
        && Thread.currentThread().getName().equals("ringway-watcher")) {
      throw new StoreException("deaf");
    }
    return real.proceed();
  }
}
