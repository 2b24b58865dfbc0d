package dev.ringway.cli.output;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Numbers as people read them, the same in every locale. */
public final class Figures {
  private Figures() {}

  /** Returns a whole number with its thousands marked, such as {@code 12,345}. */
  public static String count(long count) {
    return String.format(Locale.ROOT, "%,d", count);
  }

  /** Returns a count and a regular noun, such as {@code 1 key} or {@code 2 keys}. */
  public static String count(long count, String noun) {
    return count(count) + " " + noun + (count == 1 ? "" : "s");
  }

  /** Returns a fraction as a percentage, with more digits if it is small. */
  public static String percent(double fraction) {
    double percent = 100 * fraction;
    if (percent > 0 && percent < 0.0005) {
      return "<0.001%";
    }
    return String.format(Locale.ROOT, percent > 0 && percent < 0.2 ? "%.3f%%" : "%.2f%%", percent);
  }

  /** Returns a multiple, such as {@code 1.038}. */
  public static String ratio(double ratio) {
    return String.format(Locale.ROOT, "%.3f", ratio);
  }

  /** Returns a number with no more digits than it needs. */
  public static String plain(double number) {
    return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
  }

  /** Returns a size in bytes to three digits, such as {@code 32 KiB}. */
  public static String bytes(long bytes) {
    String[] units = {"B", "KiB", "MiB", "GiB"};
    int unit =
        Math.min(units.length - 1, (Long.SIZE - 1 - Long.numberOfLeadingZeros(bytes | 1)) / 10);
    BigDecimal size = BigDecimal.valueOf(Math.scalb((double) bytes, -10 * unit));
    return plain(size.round(new MathContext(3)).doubleValue()) + " " + units[unit];
  }
}
