package dev.ringway.faults;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ringway.store.Store;

/** A workload's operations, on a store. */
record StoreTarget(Store store) implements Workload.Target {
  @Override
  public String get(String key) {
    return store.get(key).map(value -> new String(value, UTF_8)).orElse(null);
  }

  @Override
  public void put(String key, String value) {
    store.put(key, value.getBytes(UTF_8));
  }

  @Override
  public void delete(String key) {
    store.delete(key);
  }
}
