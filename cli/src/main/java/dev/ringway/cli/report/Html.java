package dev.ringway.cli.report;

import dev.ringway.cli.output.Visible;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Markup. Text gets in only as a value of a template, where it is escaped. */
record Html(String markup) {
  static final Html EMPTY = new Html("");

  /** Fills each {@code {}} of a template with the next value: markup, a number, or text. */
  static Html of(String template, Object... values) {
    String[] parts = template.split("\\{}", -1);
    if (parts.length != values.length + 1) {
      throw new IllegalStateException(Arrays.toString(values) + " do not fit " + template);
    }
    StringBuilder filled = new StringBuilder(parts[0]);
    for (int i = 0; i < values.length; i++) {
      filled.append(render(values[i])).append(parts[i + 1]);
    }
    return new Html(filled.toString());
  }

  static Html join(Stream<Html> parts) {
    return new Html(parts.map(Html::markup).collect(Collectors.joining("\n")));
  }

  private static String render(Object value) {
    if (value instanceof Html html) {
      return html.markup();
    }
    if (value instanceof Double number) {
      return String.format(Locale.ROOT, "%.2f", number);
    }
    return Visible.text(value.toString())
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replace("'", "&#39;");
  }
}
