package dev.ringway.reference;

import static java.util.Comparator.comparingDouble;

import dev.ringway.Node;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The {@code slots} strategy, one slot at a time, for tables that are already balanced. */
public final class SlotsReference {
  private SlotsReference() {}

  /** Returns each slot's owner in a table with no history. */
  public static List<String> first(List<Node> nodes, int slots) {
    return next(Collections.nCopies(slots, ""), List.of(), nodes);
  }

  /** Returns each slot's owner after a change. */
  public static List<String> next(List<String> table, List<Node> before, List<Node> after) {
    List<Node> nodes = NativeReference.byName(after);
    Map<String, Integer> quotas = quotas(table, before, nodes);
    List<String> owners = new ArrayList<>(table);
    Map<String, Integer> held = new HashMap<>();
    for (int slot = 0; slot < owners.size(); slot++) {
      String name = owners.get(slot);
      if (held.merge(name, 1, Integer::sum) > quotas.getOrDefault(name, 0)) {
        owners.set(slot, "");
      }
    }
    for (Node node : nodes) {
      for (int n = held.getOrDefault(node.name(), 0); n < quotas.get(node.name()); n++) {
        owners.set(owners.indexOf(""), node.name());
      }
    }
    return owners;
  }

  private static Map<String, Integer> quotas(
      List<String> table, List<Node> before, List<Node> nodes) {
    double total = nodes.stream().map(Node::weight).reduce(0.0, Double::sum);
    Map<String, Double> shares = new HashMap<>();
    Map<String, Integer> quotas = new HashMap<>();
    for (Node node : nodes) {
      double share = table.size() * node.weight() / total;
      shares.put(node.name(), share);
      quotas.put(
          node.name(),
          before.contains(node)
              ? Collections.frequency(table, node.name())
              : (int) Math.round(share));
    }
    List<String> names = nodes.stream().map(Node::name).toList();
    int spare = table.size() - quotas.values().stream().mapToInt(q -> q).sum();
    for (; spare > 0; spare--) {
      quotas.merge(
          Collections.max(names, comparingDouble(n -> shares.get(n) - quotas.get(n))),
          1,
          Integer::sum);
    }
    for (; spare < 0; spare++) {
      quotas.merge(
          Collections.max(names, comparingDouble(n -> quotas.get(n) - shares.get(n))),
          -1,
          Integer::sum);
    }
    return quotas;
  }
}
