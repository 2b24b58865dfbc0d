package dev.ringway.cli.nodes;

import java.util.List;
import java.util.Locale;

/** What a heading or a JSON field stands for. */
enum Column {
  NAME("name", "node", "node name", "node_name", "nodename", "名称", "节点", "节点名称"),
  WEIGHT("weight", "权重"),
  ADDRESS("address", "addr", "url", "地址"),
  OTHER;

  private final String headings;

  Column(String... headings) {
    this.headings = "|" + String.join("|", headings) + "|";
  }

  static Column of(String heading) {
    String wanted = "|" + NodeText.trim(heading).toLowerCase(Locale.ROOT) + "|";
    for (Column column : List.of(NAME, WEIGHT, ADDRESS)) {
      if (column.headings.contains(wanted)) {
        return column;
      }
    }
    return OTHER;
  }

  /** A node may well be called "node", so only {@code name} makes a header all by itself. */
  static boolean isHeader(List<String> cells) {
    List<Column> columns = cells.stream().map(Column::of).toList();
    boolean named = cells.stream().anyMatch(cell -> NodeText.trim(cell).equalsIgnoreCase("name"));
    return columns.contains(NAME)
        && (named || columns.contains(WEIGHT) || columns.contains(ADDRESS))
        && cells.stream().noneMatch(NodeText::isNumber);
  }
}
