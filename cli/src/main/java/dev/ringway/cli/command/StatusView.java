package dev.ringway.cli.command;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ringway.Node;
import dev.ringway.cli.option.ClusterArgument;
import dev.ringway.cli.output.Figures;
import dev.ringway.cli.output.Json;
import dev.ringway.store.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** A cluster's status as text and as JSON. */
record StatusView(Status status, ReplicationView servers, ClusterArgument cluster) {
  /** Creates a view that leaves the servers out. */
  StatusView(Status status, ClusterArgument cluster) {
    this(status, new ReplicationView(Map.of()), cluster);
  }

  List<String> lines() {
    NodeKeysView nodes = new NodeKeysView(status.nodes());
    List<String> lines = new ArrayList<>();
    lines.add(
        "Epoch %d, %s: %s by %s."
            .formatted(
                status.epoch(),
                state(),
                Figures.count(nodes.total(), "key"),
                status.placement().strategy()));
    status.change().ifPresent(change -> lines.add(describe(change)));
    lines.add("");
    lines.addAll(nodes.lines(this::role));
    List<String> table = servers.lines(status.nodes().stream().map(Status.NodeKeys::node).toList());
    if (!table.isEmpty()) {
      lines.add("");
      lines.addAll(table);
    }
    return lines;
  }

  ObjectNode json() {
    ObjectNode json =
        Json.object()
            .put("epoch", status.epoch())
            .put("state", state())
            .put("members", status.members());
    Json.describe(status.placement().strategy(), json);
    new NodeKeysView(status.nodes()).addTo(json);
    json.get("nodes").forEach(node -> servers.addTo(node.get("name").asText(), (ObjectNode) node));
    status.change().ifPresent(change -> describe(change, json.putObject("change")));
    return json;
  }

  private String state() {
    return status.stable() ? "stable" : "moving";
  }

  private String describe(Status.Change change) {
    boolean sameStrategy = change.target().strategy().equals(status.placement().strategy());
    return "%s%s is in its %s step, %s."
        .formatted(
            change.aborting() ? "An abort" : "A change",
            sameStrategy ? "" : " to " + change.target().strategy(),
            step(change),
            change.running() ? "and running" : "but not running: " + cluster.howToFinish());
  }

  private static void describe(Status.Change change, ObjectNode json) {
    json.put("step", step(change))
        .put("running", change.running())
        .put("aborting", change.aborting());
    Json.describe(change.target().strategy(), json);
    ArrayNode names = json.putArray("nodes");
    change.target().nodes().forEach(node -> names.add(node.name()));
  }

  private static String step(Status.Change change) {
    return change.step().name().toLowerCase(Locale.ROOT);
  }

  private String role(Node node) {
    if (status.placement().node(node.name()).isEmpty()) {
      return "joining";
    }
    return status.change().filter(change -> change.target().node(node.name()).isEmpty()).isPresent()
        ? "leaving"
        : "";
  }
}
