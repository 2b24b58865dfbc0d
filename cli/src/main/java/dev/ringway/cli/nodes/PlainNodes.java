package dev.ringway.cli.nodes;

import dev.ringway.Node;
import dev.ringway.cli.input.InputException;
import dev.ringway.cli.input.Rows;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** {@code NAME [WEIGHT] [ADDRESS]} on each line, and comments from {@code #} on. */
final class PlainNodes {
  private static final Pattern WORD = Pattern.compile("[^\\h]+");
  private static final int MAX_WORDS = 5;

  private PlainNodes() {}

  static NodeSet read(Document document) {
    List<List<String>> lines = document.lines().stream().map(PlainNodes::words).toList();
    int first = 0;
    for (int i = 0; i < Math.min(lines.size(), Rows.MAX_HEADER_ROW); i++) {
      if (isHeader(lines.get(i))) {
        first = i + 1;
        break;
      }
    }
    List<Column> header = first == 0 ? List.of() : Column.of(lines.get(first - 1));
    NodeCollector collected = new NodeCollector(document);
    for (int i = 0; i < lines.size(); i++) {
      List<String> words = lines.get(i);
      if (i >= first && !words.isEmpty()) {
        collected.add(i + 1L, () -> node(words, header));
      } else if (i < first - 1 && !words.isEmpty()) {
        document.warn(i + 1L, "skipped as a title above the header");
      }
    }
    List<Node> nodes = collected.nodes();
    if (first == 0) {
      NodeDoubts.checkFirstName(nodes, document);
      NodeDoubts.checkWeights(nodes, document);
    }
    return NodeSet.of(nodes);
  }

  /** Returns the words before any comment, stopping once there are too many. */
  static List<String> words(String line) {
    List<String> words = new ArrayList<>();
    Matcher word = WORD.matcher(line);
    while (words.size() <= MAX_WORDS && word.find() && !word.group().startsWith("#")) {
      words.add(word.group());
    }
    return words;
  }

  /** A weight and an address show what they are; a port and a zone are known by their place. */
  private static Node node(List<String> words, List<Column> header) {
    if (!header.contains(Column.PORT) && !header.contains(Column.ZONE)) {
      return node(words);
    }
    if (words.size() != header.size()) {
      throw new InputException("expected " + header.size() + " fields, as in the header");
    }
    return Column.node(column -> header.contains(column) ? words.get(header.indexOf(column)) : "");
  }

  /** Parses {@code NAME [WEIGHT] [ADDRESS]}, whatever separated them. */
  static Node node(List<String> fields) {
    if (fields.size() == 1) {
      return NodeText.node(fields.get(0));
    }
    String second = fields.get(1);
    boolean weighted = second.isBlank() || NodeText.isNumber(second);
    List<String> rest = fields.subList(weighted ? 2 : 1, fields.size());
    // The faulty field is not quoted: it may be the rest of a password that has a blank in it.
    if (rest.size() > 1 || (rest.size() == 1 && !rest.get(0).contains(":"))) {
      throw new InputException(
          "expected one node, as NAME [WEIGHT] [ADDRESS], but "
              + (rest.get(0).contains(":")
                  ? "something follows the address"
                  : weighted
                      ? "the third field is not an address"
                      : "the second field is neither a number nor an address"));
    }
    Node named = NodeText.node(fields.get(0));
    return NodeText.node(
        named.name(),
        weighted ? second : "",
        rest.isEmpty() ? named.address().orElse("") : rest.get(0));
  }

  private static boolean isHeader(List<String> words) {
    List<Column> columns = Column.of(words);
    return Column.isHeader(words) && columns.get(0).names() && !columns.contains(Column.OTHER);
  }
}
