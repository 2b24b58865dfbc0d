package dev.ringway.cli.report;

import dev.ringway.Node;
import dev.ringway.analysis.Balance;
import dev.ringway.analysis.Balance.Share;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** One node's share in each of several balances, from some of which it may be missing. */
record NodeShares(List<Optional<Share>> shares) {
  /** Returns every node of the balances, in order of first appearance. */
  static List<NodeShares> of(List<Balance> balances) {
    Map<String, NodeShares> nodes = new LinkedHashMap<>();
    for (int i = 0; i < balances.size(); i++) {
      for (Share share : balances.get(i).nodes()) {
        nodes
            .computeIfAbsent(
                share.node().name(),
                name ->
                    new NodeShares(
                        new ArrayList<>(Collections.nCopies(balances.size(), Optional.empty()))))
            .shares()
            .set(i, Optional.of(share));
      }
    }
    return List.copyOf(nodes.values());
  }

  Optional<Share> in(int balance) {
    return shares.get(balance);
  }

  /** Returns the node as the last balance that has it knows it. */
  Node node() {
    return shares.stream().flatMap(Optional::stream).reduce((a, b) -> b).orElseThrow().node();
  }

  boolean reweighted() {
    return shares.stream()
        .flatMap(Optional::stream)
        .anyMatch(share -> share.node().weight() != node().weight());
  }

  boolean rezoned() {
    return shares.stream()
        .flatMap(Optional::stream)
        .anyMatch(share -> !share.node().zone().equals(node().zone()));
  }

  /** Returns whether the node is added, removed or reweighted. */
  boolean changed() {
    return reweighted() || shares.contains(Optional.<Share>empty());
  }
}
