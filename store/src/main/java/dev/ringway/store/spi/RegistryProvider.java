package dev.ringway.store.spi;

import dev.ringway.store.StoreOptions;

/** Opens one kind of registry. Found by {@link java.util.ServiceLoader}. */
public interface RegistryProvider {
  /** Returns whether the location is of this kind. */
  boolean accepts(String location);

  /** Returns the registry, or throws if the location is malformed. */
  Registry open(String location, StoreOptions options);
}
