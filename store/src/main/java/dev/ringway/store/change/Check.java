package dev.ringway.store.change;

import dev.ringway.Movement;
import dev.ringway.Node;
import dev.ringway.store.StoreException;
import dev.ringway.store.member.ClusterState;
import dev.ringway.store.member.Member;
import dev.ringway.store.member.Shards;
import dev.ringway.store.spi.Keys;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Finds out whether a change can work, before it is published. It leaves nothing behind. */
final class Check {
  private final Member member;
  private final ClusterState state;
  private final Run run;
  private final List<Node> nodes;
  private final Map<Node, Survey> surveys = new ConcurrentHashMap<>();

  Check(Member member, ClusterState state, Run run) {
    this.member = member;
    this.state = state;
    this.run = run;
    this.nodes = state.nodes().values().stream().filter(n -> !state.discarded(n.name())).toList();
  }

  /** Throws if the change cannot work, warns of what deserves care, and counts the moving keys. */
  void all() {
    try (Shards shards = member.newShards()) {
      Roster roster = Roster.inspect(state, nodes, shards, member.workers());
      for (Node node : nodes) {
        if (state.placement().node(node.name()).isPresent()) {
          shards.of(state, node).requireIntact();
        }
      }
      probe(shards);
      survey(nodes.stream().filter(node -> roster.of(node).exists()).toList(), shards);
      surveys.forEach(this::requireNoStrays);
      nodes.forEach(node -> requireRoom(node, roster.of(node).freeBytes()));
      surveys.forEach(this::warnOfBigKeys);
    }
  }

  /** Counts the keys that a change under way has yet to move. */
  void count() {
    survey(
        nodes.stream().filter(node -> state.placement().node(node.name()).isPresent()).toList(),
        member.shards());
  }

  private void probe(Shards shards) {
    Map<String, Node> byName = state.nodes();
    Set<Set<String>> tried = new HashSet<>();
    for (Movement.Flow flow :
        Movement.between(state.placement(), state.running().target()).flows()) {
      run.checkpoint();
      if (!state.discarded(flow.from()) && tried.add(Set.of(flow.from(), flow.to()))) {
        shards
            .of(state, Objects.requireNonNull(byName.get(flow.from())))
            .probe(shards.of(state, Objects.requireNonNull(byName.get(flow.to()))));
      }
    }
  }

  private void survey(List<Node> which, Shards shards) {
    member.workers().forEach(which, node -> surveys.put(node, Survey.of(state, node, shards, run)));
    run.expect(surveys.values().stream().mapToLong(survey -> survey.leaving).sum());
  }

  private void requireNoStrays(Node node, Survey survey) {
    if (survey.surfacing > 0) {
      boolean present = state.placement().node(node.name()).isPresent();
      throw new StoreException(
          "node '%s' holds %s that this change would bring to light, such as '%s': %s"
              .formatted(
                  node.name(),
                  Keys.count(survey.surfacing, "stray"),
                  survey.surfacingExamples.get(0),
                  present ? "list them with verify, and drop them" : "empty that server first"));
    }
  }

  private void requireRoom(Node node, long free) {
    long needed =
        surveys.values().stream().mapToLong(s -> s.bytes.getOrDefault(node.name(), 0L)).sum();
    if (needed > Math.max(0, free)) {
      throw new StoreException(
          "node '%s' has too little memory: it would receive %d KiB and has %d KiB below maxmemory"
              .formatted(node.name(), needed >> 10, Math.max(0, free) >> 10));
    }
  }

  private void warnOfBigKeys(Node node, Survey survey) {
    if (survey.big > 0) {
      run.warn(
          "node '%s' must send %s, and moving one stalls both servers: %s"
              .formatted(
                  node.name(),
                  Keys.count(survey.big, "big"),
                  String.join(", ", survey.bigExamples)));
    }
  }
}
