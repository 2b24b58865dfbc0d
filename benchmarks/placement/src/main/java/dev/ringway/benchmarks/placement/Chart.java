package dev.ringway.benchmarks.placement;

import static dev.ringway.benchmarks.placement.MarkdownTable.figure;
import static dev.ringway.benchmarks.placement.MarkdownTable.format;

import java.util.Arrays;
import java.util.List;

/** The lookups at 100 nodes as an SVG bar chart, with one linear scale for each kind of key. */
final class Chart {
  private static final int WIDTH = 760;
  private static final int MARGIN = 20;
  private static final int BARS_START = 230;
  private static final int LONGEST_BAR = 460;
  private static final int LINE = 22;
  private static final String OURS = "#0b6bcb";
  private static final String OTHERS = "#9aa3ad";

  private final StringBuilder shapes = new StringBuilder();
  private int y = MARGIN;

  private Chart() {}

  static String of(Results results) {
    Chart chart = new Chart();
    chart.heading("Nanoseconds from key to node: 100 nodes, 20-byte keys. Ringway is blue.");
    List<String> constantTime =
        Suite.BYTE_SUBJECTS.stream().filter(s -> !s.equals("rendezvous")).toList();
    chart.panel("byte[] keys", ByteKeys.class, constantTime, results);
    chart.panel("String keys, on a longer scale", StringKeys.class, Suite.STRING_SUBJECTS, results);
    return format(
        """
        <svg xmlns="http://www.w3.org/2000/svg" width="%1$d" height="%2$d" viewBox="0 0 %1$d %2$d" \
        role="img" font-family="sans-serif" font-size="13" fill="#1c2430">
        <title>Nanoseconds from key to node, for Ringway and its peers</title>
        <rect width="%1$d" height="%2$d" fill="#fff"/>
        %3$s</svg>
        """,
        WIDTH, chart.y + MARGIN, chart.shapes);
  }

  private void panel(String title, Class<?> benchmark, List<String> subjects, Results results) {
    y += LINE / 2;
    heading(title);
    double[] nanos =
        subjects.stream().mapToDouble(s -> results.score(Case.of(benchmark, s))).toArray();
    double longest = Arrays.stream(nanos).max().orElseThrow();
    for (int i = 0; i < nanos.length; i++) {
      String subject = subjects.get(i);
      y += Suite.PEERS.contains(subject) ? LINE / 3 : 0;
      int length = (int) Math.round(LONGEST_BAR * nanos[i] / longest);
      text(BARS_START - 8, " text-anchor=\"end\"", Labels.plain(subject));
      shapes.append(
          format(
              "<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"16\" fill=\"%s\"/>\n",
              BARS_START, y + 2, length, Labels.isStrategy(subject) ? OURS : OTHERS));
      text(BARS_START + length + 6, "", figure(nanos[i]));
      y += LINE;
    }
  }

  private void heading(String words) {
    text(MARGIN, " font-weight=\"bold\"", words);
    y += LINE;
  }

  private void text(int x, String attributes, String words) {
    shapes.append(format("<text x=\"%d\" y=\"%d\"%s>%s</text>\n", x, y + 15, attributes, words));
  }
}
