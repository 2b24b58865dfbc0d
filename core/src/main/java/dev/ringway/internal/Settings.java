package dev.ringway.internal;

import dev.ringway.Hash;
import dev.ringway.PointLabels;
import dev.ringway.internal.hash.NamedHash;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The values of a strategy's settings. An algorithm ignores those that it does not have. */
public record Settings(
    Hash hash,
    int points,
    int slots,
    @Nullable HashTag tag,
    @Nullable PointLabels labels,
    Prefixes together) {
  public static final int MAX_POINTS = 1 << 24;
  public static final int MAX_SLOTS = 1 << 22;
  public static final String CUSTOM = "custom";
  public static final Settings DEFAULTS =
      new Settings(Hash.named("xxh3"), 160, 16_384, null, null, Prefixes.NONE);

  public Settings {
    checkRange("points", points, MAX_POINTS);
    checkRange("slots", slots, MAX_SLOTS);
  }

  public Settings withHash(Hash hash) {
    return new Settings(hash, points, slots, tag, labels, together);
  }

  public Settings withPoints(int points) {
    return new Settings(hash, points, slots, tag, labels, together);
  }

  public Settings withSlots(int slots) {
    return new Settings(hash, points, slots, tag, labels, together);
  }

  public Settings withTag(HashTag tag) {
    return new Settings(hash, points, slots, tag, labels, together);
  }

  public Settings withLabels(PointLabels labels) {
    return new Settings(hash, points, slots, tag, labels, together);
  }

  public Settings withTogether(Prefixes together) {
    return new Settings(hash, points, slots, tag, labels, together);
  }

  /** Returns how keys are hashed. */
  public KeyHash keyHash() {
    return new KeyHash(hash, tag, together);
  }

  /** Returns whether every key has the same hash under both. */
  public boolean hashesKeysLike(Settings other) {
    return hash.equals(other.hash)
        && Objects.equals(tag, other.tag)
        && together.equals(other.together);
  }

  /** Returns the given settings as text, leaving out those that are off. */
  public Map<String, String> describe(Set<Setting> which) {
    Map<String, String> described = new LinkedHashMap<>();
    for (Setting setting : Setting.values()) {
      String value = which.contains(setting) ? text(setting) : null;
      if (value != null) {
        described.put(setting.label(), value);
      }
    }
    return Collections.unmodifiableMap(described);
  }

  private @Nullable String text(Setting setting) {
    return switch (setting) {
      case HASH -> hash instanceof NamedHash named ? named.label() : CUSTOM;
      case POINTS -> Integer.toString(points);
      case SLOTS -> Integer.toString(slots);
      case HASH_TAG -> tag == null ? null : tag.delimiters();
      case LABELS -> labels == null ? null : CUSTOM;
    };
  }

  private static void checkRange(String name, int value, int max) {
    if (value < 1 || value > max) {
      throw new IllegalArgumentException(name + " must be from 1 to " + max + ", not " + value);
    }
  }
}
