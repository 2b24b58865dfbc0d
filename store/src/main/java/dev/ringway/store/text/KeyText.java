package dev.ringway.store.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.Locale;

/** Keys as text, for messages and for sets. */
public final class KeyText {
  private static final int SHOWN = 200;

  private KeyText() {}

  /** Returns words such as "1 stray key" or "2,000 big keys". */
  public static String count(long keys, String kind) {
    return String.format(Locale.ROOT, "%,d %s key%s", keys, kind, keys == 1 ? "" : "s");
  }

  /** Returns a key in a form that compares by content. */
  public static String name(byte[] key) {
    return new String(key, ISO_8859_1);
  }

  /** Undoes {@link #name}. */
  public static byte[] key(String name) {
    return name.getBytes(ISO_8859_1);
  }

  /** Returns a key as one printable line. */
  public static String of(byte[] key) {
    String text = new String(key, UTF_8);
    if (!Arrays.equals(text.getBytes(UTF_8), key)
        || text.chars().anyMatch(Character::isISOControl)) {
      StringBuilder escaped = new StringBuilder();
      for (int i = 0; i < key.length && escaped.length() <= SHOWN; i++) {
        boolean plain = key[i] >= ' ' && key[i] < 0x7F && key[i] != '\\';
        escaped.append(plain ? Character.toString(key[i]) : "\\x%02x".formatted(key[i]));
      }
      text = escaped.toString();
    }
    return text.length() > SHOWN ? text.substring(0, SHOWN) + "..." : text;
  }
}
