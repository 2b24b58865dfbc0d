package dev.ringway.cli.command;

import static dev.ringway.cli.output.Table.left;
import static dev.ringway.cli.output.Table.right;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ringway.Node;
import dev.ringway.cli.output.Figures;
import dev.ringway.cli.output.Table;
import dev.ringway.store.Replication;
import dev.ringway.store.Replication.Replica;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The servers behind each node, by the node's name. */
record ReplicationView(Map<String, Replication> nodes) {
  /** Returns a table, or no lines if each node is only the one primary that its address names. */
  List<String> lines(List<Node> order) {
    if (order.stream().allMatch(this::plain)) {
      return List.of();
    }
    Table table =
        new Table(
            left("NODE"), left("SERVER"), left("ROLE"), right("BEHIND"), right("LAG"), left(""));
    for (Node node : order) {
      Replication servers = nodes.get(node.name());
      if (servers == null) {
        continue;
      }
      table.row(node.name(), servers.server(), role(servers), "", "", "");
      for (Replica replica : servers.replicas()) {
        table.row(
            node.name(),
            replica.server(),
            "replica",
            replica.lagBytes() < 0 ? "?" : Figures.bytes(replica.lagBytes()),
            replica.lag().isNegative() ? "?" : Figures.count(replica.lag().toMillis()) + " ms",
            replica.online() ? "" : "not following");
      }
    }
    return table.lines();
  }

  /** Adds a node's fields, if its servers are known. */
  void addTo(String name, ObjectNode json) {
    Replication servers = nodes.get(name);
    if (servers == null) {
      return;
    }
    ArrayNode replicas =
        json.put("server", servers.server()).put("role", role(servers)).putArray("replicas");
    for (Replica replica : servers.replicas()) {
      ObjectNode entry =
          replicas.addObject().put("server", replica.server()).put("online", replica.online());
      putIfKnown(entry, "lagBytes", replica.lagBytes());
      putIfKnown(entry, "lagMillis", replica.lag().toMillis());
    }
  }

  private static void putIfKnown(ObjectNode json, String field, long figure) {
    if (figure < 0) {
      json.putNull(field);
    } else {
      json.put(field, figure);
    }
  }

  private boolean plain(Node node) {
    Replication servers = nodes.get(node.name());
    if (servers == null) {
      return true;
    }
    return servers.role() == Replication.Role.PRIMARY
        && servers.replicas().isEmpty()
        && !node.address().orElse("").matches("(?s)rediss?\\+sentinel:.*|jdbc:[^?]*,.*");
  }

  private static String role(Replication servers) {
    return servers.role().name().toLowerCase(Locale.ROOT);
  }
}
