package dev.ringway.benchmarks.placement;

import com.google.errorprone.annotations.FormatMethod;
import java.util.Collections;
import java.util.List;
import java.util.Locale;

/** A Markdown table whose first column is text and whose others are figures. */
final class MarkdownTable {
  private final StringBuilder text = new StringBuilder();

  MarkdownTable(String... headings) {
    row(headings[0], List.of(headings).subList(1, headings.length));
    row("---", Collections.nCopies(headings.length - 1, "---:"));
  }

  /** Returns a figure with a decimal where it is small, and with grouped digits where large. */
  static String figure(double value) {
    return value < 99.95 ? format("%.1f", value) : format("%,.0f", value);
  }

  @FormatMethod
  static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }

  void row(String label, List<String> cells) {
    text.append("| ").append(label).append(" | ").append(String.join(" | ", cells)).append(" |\n");
  }

  @Override
  public String toString() {
    return text + "\n";
  }
}
