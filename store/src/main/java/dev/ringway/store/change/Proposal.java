package dev.ringway.store.change;

import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.store.member.Brake;
import dev.ringway.store.member.ClusterState;
import dev.ringway.store.member.ClusterState.Change;
import dev.ringway.store.member.Phase;
import dev.ringway.store.member.Shards;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Turns the placement that a caller wants into the state that would announce it. */
final class Proposal {
  private Proposal() {}

  static ClusterState announcing(
      ClusterState stable, Placement target, Set<String> discarded, @Nullable String runner) {
    return new ClusterState(
        stable.id(),
        stable.epoch() + 1,
        stable.placement(),
        withFilesFor(target, stable.files()),
        new Change(Phase.CHECK, target, false, false, runner, Set.copyOf(discarded), Brake.OFF),
        stable.unfenced());
  }

  /** Returns the file names, with a new one for each embedded node that has none. */
  static Map<String, String> withFilesFor(Placement placement, Map<String, String> files) {
    Map<String, String> all = new HashMap<>(files);
    for (Node node : placement.nodes()) {
      if (node.address().isEmpty()) {
        all.computeIfAbsent(node.name(), name -> Shards.newFileName(node));
      }
    }
    return Map.copyOf(all);
  }

  /** Returns the placement with these nodes' addresses, wherever they have one. */
  static Placement withAddressesOf(Map<String, Node> known, Placement placement) {
    List<Node> nodes =
        placement.nodes().stream()
            .map(n -> known.getOrDefault(n.name(), n).address().map(n::withAddress).orElse(n))
            .toList();
    return placement.withNodes(nodes);
  }

  /** Returns whether two placements are the same in all that is stored. */
  static boolean same(Placement a, Placement b) {
    return Arrays.equals(a.save(), b.save());
  }

  /** Throws unless other members could rebuild the placement. */
  static void requireStorable(Placement placement) {
    try {
      placement.save();
    } catch (IllegalStateException e) {
      throw new IllegalArgumentException(
          "a cluster needs a built-in hash and labels, which every member has", e);
    }
  }
}
