package dev.ringway.store.change;

import dev.ringway.Movement;
import dev.ringway.Node;
import dev.ringway.store.StoreException;
import dev.ringway.store.change.Survey.Depth;
import dev.ringway.store.member.ClusterState;
import dev.ringway.store.member.Member;
import dev.ringway.store.member.Shards;
import dev.ringway.store.spi.Shard.Tracking;
import dev.ringway.store.text.KeyText;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Finds out whether a change can work, before it is published. It leaves nothing behind. */
final class Check {
  private static final String PULLING =
      ", so keys are pulled one by one. Until the change ends, a script that writes a key without"
          + " declaring it can lose data";

  private final Member member;
  private final ClusterState state;
  private final Run run;
  private final Trade trade;
  private final List<Node> nodes;
  private final Map<Node, Survey> surveys = new ConcurrentHashMap<>();

  Check(Member member, ClusterState state, Run run) {
    this.member = member;
    this.state = state;
    this.run = run;
    this.trade = run.trade(state);
    this.nodes = state.nodes().values().stream().filter(n -> !state.discarded(n.name())).toList();
  }

  /**
   * Throws if the change cannot work, warns of what deserves care, chooses how keys will move, and
   * counts them.
   *
   * @param published whether the change is under way already, perhaps since an earlier release
   */
  void all(boolean published) {
    try (Shards shards = member.newShards()) {
      Inspections inspected = Inspections.inspect(state, nodes, shards, member.workers());
      member.workers().forEach(present(), node -> shards.of(state, node).requireIntact());
      boolean novel =
          !state.running().target().strategy().together().isEmpty()
              || state.nodes().values().stream().anyMatch(node -> node.zone().isPresent())
              || !nodes.stream().allMatch(node -> shards.of(state, node).suitsOlderMembers());
      if (novel && !published) {
        member.requireNoOlderMember();
      }
      run.choose(canCopy(shards, published));
      if (!run.copies()) {
        probe(shards);
      }
      List<Node> listable = nodes.stream().filter(node -> inspected.of(node).exists()).toList();
      survey(listable, shards, run.copies() && !run.options().dryRun());
      surveys.forEach(this::requireNoStrays);
      if (run.copies() && nodes.stream().anyMatch(node -> shortOfRoom(node, inspected))) {
        // One big key in a sample would be no reason to refuse.
        survey(listable, shards, false);
      }
      nodes.forEach(node -> requireRoom(node, inspected));
      if (!run.copies()) {
        surveys.forEach(this::warnOfBigKeys);
      }
    }
  }

  /** Counts the keys that a change under way has yet to move. */
  void count() {
    survey(present(), member.shards(), state.copying() && !run.options().dryRun());
  }

  private List<Node> present() {
    return nodes.stream().filter(node -> state.placement().node(node.name()).isPresent()).toList();
  }

  private boolean canCopy(Shards shards, boolean published) {
    Map<Tracking, Node> found = new ConcurrentHashMap<>();
    member
        .workers()
        .forEach(trade.senders(), node -> found.put(shards.of(state, node).tracking(), node));
    if (found.isEmpty() || found.containsKey(Tracking.NONE)) {
      return false;
    }
    Node forbidding = found.get(Tracking.FORBIDDEN);
    if (forbidding != null) {
      run.warn("node '" + forbidding.name() + "' forbids CLIENT TRACKING" + PULLING);
      return false;
    }
    return requireFollowers(published);
  }

  /** Returns whether all members can follow, and refuses a change that has not begun if not. */
  private boolean requireFollowers(boolean published) {
    if (!published) {
      member.requireNoOlderMember();
      return true;
    }
    List<String> outdated = member.outdatedMembers();
    if (!outdated.isEmpty()) {
      run.warn("member " + outdated.get(0) + " runs an older release of Ringway" + PULLING);
    }
    return outdated.isEmpty();
  }

  private void probe(Shards shards) {
    Movement movement = run.movement(state);
    Set<List<String>> flows = new HashSet<>();
    if (movement.exact()) {
      movement.flows().forEach(flow -> flows.add(List.of(flow.from(), flow.to())));
    }
    Set<Set<String>> tried = new HashSet<>();
    for (Node from : trade.senders()) {
      for (Node to : trade.receivers()) {
        run.checkpoint();
        boolean trades =
            movement.exact()
                ? flows.contains(List.of(from.name(), to.name()))
                : !from.name().equals(to.name());
        if (trades && tried.add(Set.of(from.name(), to.name()))) {
          shards.of(state, from).probe(shards.of(state, to));
        }
      }
    }
  }

  /** Copying needs no count and finds big keys by itself, so it only has receivers listed. */
  private void survey(List<Node> which, Shards shards, boolean estimate) {
    member
        .workers()
        .forEach(
            which,
            node -> {
              boolean receives = trade.receives(node) && !state.copying();
              if (!estimate) {
                surveys.put(node, Survey.of(state, node, shards, Depth.SIZES, run));
              } else if (receives || trade.sends(node)) {
                Depth depth = receives ? Depth.NAMES : Depth.SAMPLE;
                surveys.put(node, Survey.of(state, node, shards, depth, run));
              }
            });
    run.expect(surveys.values().stream().mapToLong(survey -> survey.leaving).sum());
  }

  private void requireNoStrays(Node node, Survey survey) {
    if (survey.surfacing > 0) {
      boolean present = state.placement().node(node.name()).isPresent();
      throw new StoreException(
          "node '%s' holds %s that this change would bring to light, such as '%s': %s"
              .formatted(
                  node.name(),
                  KeyText.count(survey.surfacing, "stray"),
                  survey.surfacingExamples.get(0),
                  present ? "list them with verify, and drop them" : "empty that server first"));
    }
  }

  private long needed(Node node) {
    return surveys.values().stream().mapToLong(s -> s.bytes.getOrDefault(node.name(), 0L)).sum();
  }

  private boolean shortOfRoom(Node node, Inspections inspected) {
    return needed(node) > Math.max(0, inspected.of(node).freeBytes());
  }

  private void requireRoom(Node node, Inspections inspected) {
    if (shortOfRoom(node, inspected)) {
      throw new StoreException(
          "node '%s' has too little memory: it would receive %d KiB and has %d KiB below maxmemory"
              .formatted(
                  node.name(),
                  needed(node) >> 10,
                  Math.max(0, inspected.of(node).freeBytes()) >> 10));
    }
  }

  private void warnOfBigKeys(Node node, Survey survey) {
    if (survey.big > 0) {
      run.warn(
          "node '%s' must send %s, and moving one stalls both servers: %s"
              .formatted(
                  node.name(),
                  KeyText.count(survey.big, "big"),
                  String.join(", ", survey.bigExamples)));
    }
  }
}
