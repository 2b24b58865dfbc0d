package dev.ringway.cli.nodes;

import dev.ringway.Node;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;

/** What a heading or a JSON field stands for. */
enum Column {
  NAME("name", "node", "node name", "node_name", "nodename", "名称", "节点", "节点名称"),
  WEIGHT("weight", "权重"),
  ADDRESS("address", "addr", "url", "地址"),
  ZONE("zone", "az", "availability zone", "availability_zone", "可用区"),

  /** With the port if there is one, it names a node that has no other name. */
  HOST("host", "hosts", "hostname", "host name", "host_name", "server", "servers", "主机", "服务器"),
  PORT("port", "端口"),
  OTHER;

  private final String headings;

  Column(String... headings) {
    this.headings = "|" + String.join("|", headings) + "|";
  }

  static Column of(String heading) {
    String wanted = "|" + NodeText.trim(heading).toLowerCase(Locale.ROOT) + "|";
    for (Column column : values()) {
      if (column.headings.contains(wanted)) {
        return column;
      }
    }
    return OTHER;
  }

  /** Returns what each heading stands for; a host and a port count only if there is no name. */
  static List<Column> of(List<String> headings) {
    List<Column> columns = headings.stream().map(Column::of).toList();
    return columns.stream()
        .map(
            column -> (column == HOST || column == PORT) && columns.contains(NAME) ? OTHER : column)
        .toList();
  }

  /** A node may well be called "node", so only {@code name} makes a header all by itself. */
  static boolean isHeader(List<String> cells) {
    List<Column> columns = of(cells);
    boolean named = cells.stream().anyMatch(cell -> NodeText.trim(cell).equalsIgnoreCase("name"));
    return columns.stream().anyMatch(Column::names)
        && (named || Stream.of(WEIGHT, ADDRESS, ZONE, PORT).anyMatch(columns::contains))
        && cells.stream().noneMatch(NodeText::isNumber);
  }

  /** Returns the node that these cells describe. */
  static Node node(Function<Column, String> cells) {
    String name = cells.apply(NAME);
    if (name.isEmpty()) {
      String host = NodeText.trim(cells.apply(HOST));
      // A spreadsheet may save a whole number with decimals.
      String port = NodeText.trim(cells.apply(PORT)).replaceFirst("[.,]0+$", "");
      name = host.isEmpty() || port.isEmpty() ? host : host + ":" + port;
    }
    String zone = NodeText.trim(cells.apply(ZONE));
    return NodeText.node(name, cells.apply(WEIGHT), cells.apply(ADDRESS))
        .withZone(zone.isEmpty() ? null : zone);
  }

  /** Returns whether this column can give a node its name. */
  boolean names() {
    return this == NAME || this == HOST;
  }
}
