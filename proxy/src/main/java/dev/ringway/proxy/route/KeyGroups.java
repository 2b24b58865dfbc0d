package dev.ringway.proxy.route;

import dev.ringway.Strategy;
import java.util.Arrays;
import java.util.List;

/** Tells which keys stay on one node through every change, as opposed to sharing one by chance. */
public final class KeyGroups {
  private final Strategy strategy;

  KeyGroups(Strategy strategy) {
    this.strategy = strategy;
  }

  public boolean together(List<Key> keys) {
    if (keys.size() < 2) {
      return true;
    }
    byte[] first = strategy.placedBy(keys.get(0).bytes());
    for (int i = 1; i < keys.size(); i++) {
      if (!Arrays.equals(first, strategy.placedBy(keys.get(i).bytes()))) {
        return false;
      }
    }
    return true;
  }

  /** Returns whether all keys that start with a prefix stay with this key. */
  public boolean covers(byte[] key, byte[] prefix) {
    byte[] group = strategy.placedBy(key);
    return Arrays.equals(group, strategy.placedBy(prefix))
        && Arrays.equals(group, strategy.placedBy(Arrays.copyOf(prefix, prefix.length + 1)));
  }
}
