package dev.ringway.internal;

import java.util.Locale;

/** Something that a caller can change about a strategy. */
public enum Setting {
  HASH,
  POINTS,
  SLOTS,
  HASH_TAG,
  LABELS;

  /** Returns the name that users see, which is also the command line's flag. */
  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
