package dev.ringway.cli.command;

import static dev.ringway.cli.output.Table.left;
import static dev.ringway.cli.output.Table.right;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ringway.Node;
import dev.ringway.cli.output.Figures;
import dev.ringway.cli.output.Table;
import dev.ringway.cli.output.Terminal;
import dev.ringway.store.Status.NodeKeys;
import java.util.List;
import java.util.function.Function;

/** How many keys each of a cluster's nodes holds. */
record NodeKeysView(List<NodeKeys> nodes) {
  long total() {
    return nodes.stream().mapToLong(node -> node.keys().orElse(0)).sum();
  }

  List<String> lines(Function<Node, String> remark) {
    Table table =
        new Table(
            left("NODE"),
            left("ZONE"),
            right("WEIGHT"),
            right("KEYS"),
            right("SHARE"),
            left("ADDRESS"),
            left(""));
    long total = total();
    for (NodeKeys held : nodes) {
      boolean counted = held.keys().isPresent();
      long keys = held.keys().orElse(0);
      table.row(
          held.node().name(),
          held.node().zone().orElse(""),
          Figures.plain(held.node().weight()),
          counted ? Figures.count(keys) : "?",
          counted && total > 0 ? Figures.percent((double) keys / total) : "",
          held.node().displayAddress().orElse(""),
          held.problem().isPresent() ? "FAILED" : remark.apply(held.node()));
    }
    return table.lines();
  }

  void addTo(ObjectNode json) {
    ArrayNode array = json.put("keys", total()).putArray("nodes");
    for (NodeKeys held : nodes) {
      ObjectNode node =
          array.addObject().put("name", held.node().name()).put("weight", held.node().weight());
      held.node().zone().ifPresent(zone -> node.put("zone", zone));
      held.node().displayAddress().ifPresent(address -> node.put("address", address));
      held.keys().ifPresentOrElse(keys -> node.put("keys", keys), () -> node.putNull("keys"));
      held.problem().ifPresent(problem -> node.put("problem", problem));
    }
  }

  /** Says why each failed node failed, and returns whether any did. */
  boolean tellProblems(Terminal terminal) {
    List<String> problems = nodes.stream().flatMap(node -> node.problem().stream()).toList();
    if (!problems.isEmpty()) {
      terminal.out().flush();
    }
    problems.forEach(terminal::tell);
    return !problems.isEmpty();
  }
}
