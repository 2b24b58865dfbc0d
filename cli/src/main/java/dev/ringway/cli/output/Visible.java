package dev.ringway.cli.output;

import org.jline.utils.WCWidth;

/** Text as a terminal shows it. */
public final class Visible {
  private Visible() {}

  /** Returns the text with an escape in place of each character that a terminal would obey. */
  public static String text(String text) {
    StringBuilder shown = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (!isControl(c)) {
        shown.append(c);
      } else {
        shown.append(
            switch (c) {
              case '\t' -> "\\t";
              case '\n' -> "\\n";
              case '\r' -> "\\r";
              default -> "\\u%04X".formatted((int) c);
            });
      }
    }
    return shown.toString();
  }

  /** Returns whether a character moves the cursor, starts a command or reorders a line. */
  static boolean isControl(int c) {
    return Character.isISOControl(c)
        || (c >= 0x2028 && c <= 0x202E)
        || (c >= 0x2066 && c <= 0x2069);
  }

  /** Returns how many columns the text fills: two for a Chinese character, none for an accent. */
  static int width(String text) {
    return text.codePoints().map(c -> Math.max(0, WCWidth.wcwidth(c))).sum();
  }
}
