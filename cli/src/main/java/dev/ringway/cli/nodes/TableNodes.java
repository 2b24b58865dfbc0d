package dev.ringway.cli.nodes;

import static dev.ringway.cli.input.InputException.quote;

import dev.ringway.Node;
import dev.ringway.cli.input.Dialect;
import dev.ringway.cli.input.InputException;
import dev.ringway.cli.input.Lines;
import dev.ringway.cli.input.Rows;
import dev.ringway.cli.input.Rows.Row;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** CSV or TSV: under a header that names the columns, or else in the order of a plain file. */
final class TableNodes {
  private static final Pattern THOUSANDS_POINT = Pattern.compile("[1-9]\\d{0,2}\\.\\d{3}");
  private static final Pattern DELIMITER = Pattern.compile("[,;\t]");
  private static final int HEAD_CHARACTERS = 1 << 16;

  private final Document document;
  private final Dialect dialect;
  private final Rows rows;

  private TableNodes(Document document) {
    this.document = document;
    String text =
        document
            .text()
            .lines()
            .map(line -> line.strip().startsWith("#") ? "" : line)
            .collect(Collectors.joining("\n"));
    Lines lines = Lines.of(document.name(), text);
    this.dialect = Dialect.of(document.name(), lines.head(), null, "add a header line");
    this.rows = new Rows(lines, dialect);
  }

  /** A plain file has no comma, semicolon or quote in a name, and no header with delimiters. */
  static boolean recognises(Document document) {
    Optional<String> top =
        document.text().lines().filter(line -> !PlainNodes.words(line).isEmpty()).findFirst();
    if (document.isNamedAsTable() && top.filter(line -> Column.of(line).names()).isPresent()) {
      return true;
    }
    return document
        .text()
        .lines()
        .filter(line -> !PlainNodes.words(line).isEmpty())
        .limit(Rows.MAX_HEADER_ROW)
        .anyMatch(
            line -> {
              String first = PlainNodes.words(line).get(0);
              String start = line.substring(0, Math.min(line.length(), HEAD_CHARACTERS));
              List<String> cells = List.of(DELIMITER.split(start, -1));
              return first.startsWith("\"")
                  || first.matches("(?i)sep=.?")
                  || DELIMITER.matcher(first.replaceFirst("=.*", "")).find()
                  || (cells.size() > 1 && Column.isHeader(cells));
            });
  }

  static NodeSet read(Document document) {
    return NodeSet.of(new TableNodes(document).nodes());
  }

  private List<Node> nodes() {
    List<Row> top = rows.through(row -> Column.isHeader(row.cells()));
    Row first = rows.peek();
    if (top.isEmpty() && first != null && isLoneHeading(first)) {
      top = rows.through(first::equals);
    }
    if (!top.isEmpty()) {
      for (Row title : top.subList(0, top.size() - 1)) {
        document.warn(title.line(), "skipped as a title above the header");
      }
      return under(top.get(top.size() - 1));
    }
    NodeCollector collected = new NodeCollector(document);
    for (Row next = rows.next(); next != null; next = rows.next()) {
      Row row = next;
      if (row.cells().stream().anyMatch(cell -> Column.of(cell) == Column.WEIGHT)) {
        throw document.error(row.line(), "the header has no column called 'name'");
      }
      collected.add(row.line(), () -> PlainNodes.node(row.cells().subList(0, row.width())));
    }
    return NodeDoubts.checkWeights(collected.nodes(), document);
  }

  /** In a file that is named as a table, one word such as {@code host} is enough. */
  private boolean isLoneHeading(Row first) {
    return document.isNamedAsTable()
        && Column.of(first.cell(0)).names()
        && first.cells().stream().noneMatch(cell -> NodeText.isNumber(cell) || cell.contains(":"))
        && rows.upcoming().size() > 1;
  }

  private List<Node> under(Row header) {
    List<Column> columns = Column.of(header.cells());
    columns.stream()
        .filter(column -> column != Column.OTHER)
        .distinct()
        .forEach(column -> requireOnce(column, header));
    List<String> ignored =
        IntStream.range(0, columns.size())
            .filter(i -> columns.get(i) == Column.OTHER)
            .mapToObj(header::cell)
            .filter(cell -> !cell.isBlank())
            .map(InputException::quote)
            .limit(Rows.MAX_HEADER_ROW)
            .toList();
    if (!ignored.isEmpty()) {
      document.warn(header.line(), "columns ignored: " + String.join(", ", ignored));
    }
    NodeCollector collected = new NodeCollector(document);
    for (Row next = rows.next(); next != null; next = rows.next()) {
      Row row = next;
      if (row.width() > header.width()) {
        throw document.error(
            row.line(),
            "more cells than the header has; put quotes around a cell that holds the delimiter");
      }
      collected.add(row.line(), () -> node(column -> row.cell(columns.indexOf(column))));
    }
    return collected.nodes();
  }

  private Node node(Function<Column, String> cells) {
    String name = cells.apply(Column.NAME) + cells.apply(Column.HOST);
    String weight = cells.apply(Column.WEIGHT);
    if (Rows.saysTotal(name) && cells.apply(Column.ADDRESS).isBlank()) {
      throw new InputException(quote(name) + " looks like a row of totals, not a node; delete it");
    }
    // Where semicolons separate cells, a point usually marks thousands.
    if (dialect.delimiter() == ';' && THOUSANDS_POINT.matcher(weight.strip()).matches()) {
      throw NodeText.ambiguous(weight.strip());
    }
    return Column.node(cells);
  }

  private void requireOnce(Column column, Row header) {
    List<Column> columns = Column.of(header.cells());
    int first = columns.indexOf(column);
    int last = columns.lastIndexOf(column);
    if (first != last) {
      throw document.error(
          header.line(),
          "columns %s and %s mean the same; keep one"
              .formatted(quote(header.cell(first)), quote(header.cell(last))));
    }
  }
}
