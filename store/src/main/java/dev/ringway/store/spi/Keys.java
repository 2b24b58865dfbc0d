package dev.ringway.store.spi;

import dev.ringway.store.text.KeyText;
import java.util.Locale;

/** Keys in messages. */
public final class Keys {
  private Keys() {}

  /** Returns words such as "1 stray key" or "2,000 big keys". */
  public static String count(long keys, String kind) {
    return String.format(Locale.ROOT, "%,d %s key%s", keys, kind, keys == 1 ? "" : "s");
  }

  /** Returns a key as one printable line. */
  public static String display(byte[] key) {
    return KeyText.of(key);
  }
}
