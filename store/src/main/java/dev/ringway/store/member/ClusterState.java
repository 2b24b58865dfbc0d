package dev.ringway.store.member;

import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.store.Step;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * All that the registry holds.
 *
 * @param id tells this cluster's shards from another's
 * @param epoch rises by one with every change of this record
 * @param placement during a change, the placement that keys are leaving
 * @param files the file name of each embedded shard, by node name
 * @param change the unfinished change, if there is one
 */
public record ClusterState(
    String id,
    long epoch,
    Placement placement,
    Map<String, String> files,
    @Nullable Change change) {

  /**
   * An unfinished change. An abort swaps the two placements, so that it is a change like any other.
   *
   * @param started whether any key may have moved
   * @param runner the run that is carrying it out, as {@code MEMBER/NUMBER}
   * @param discarded nodes that are gone, and count as empty
   */
  public record Change(
      Step step,
      Placement target,
      boolean aborting,
      boolean started,
      @Nullable String runner,
      Set<String> discarded) {

    public Change at(Step next) {
      return new Change(next, target, aborting, started || next == Step.MOVE, runner, discarded);
    }

    public Change runBy(@Nullable String next) {
      return new Change(step, target, aborting, started, next, discarded);
    }

    public Change to(Placement next, Set<String> gone) {
      return new Change(step, next, aborting, started, runner, Set.copyOf(gone));
    }

    /** Returns whether the runner's member is among these. */
    public boolean runsIn(Set<String> members) {
      return runner != null && members.contains(runner.substring(0, runner.indexOf('/')));
    }
  }

  /** Returns the next state, with the change in another condition. */
  public ClusterState next(Change next) {
    return new ClusterState(id, epoch + 1, placement, files, next);
  }

  /** Returns the next state, in which the change runs backwards. */
  public ClusterState reversed() {
    Change forward = running();
    // Until a key has moved there is nothing to bring back, and no member to stop.
    Step step = forward.started() ? Step.PREPARE : Step.FINISH;
    return new ClusterState(
        id,
        epoch + 1,
        forward.target(),
        files,
        new Change(
            step,
            placement,
            true,
            forward.started(),
            forward.runner(),
            forward.started() ? forward.discarded() : Set.of()));
  }

  /** Returns the next state, in which the change is over. */
  public ClusterState completed() {
    Placement target = running().target();
    Map<String, String> kept = new HashMap<>(files);
    kept.keySet().removeIf(name -> target.node(name).isEmpty());
    return new ClusterState(id, epoch + 1, target, Map.copyOf(kept), null);
  }

  /** Returns the change, which the caller knows to exist. */
  public Change running() {
    return Objects.requireNonNull(change);
  }

  /** Returns whether a change is at this step. */
  public boolean at(Step step) {
    return change != null && change.step() == step;
  }

  /** Returns whether keys may be on either of two nodes, or are about to be. */
  public boolean moving() {
    return at(Step.PREPARE) || at(Step.MOVE);
  }

  /** Returns the placement that all keys follow, except those that have moved ahead. */
  public Placement settled() {
    return at(Step.FINISH) ? running().target() : placement;
  }

  /** Returns the placement by which operations are carried out. */
  public Placement routing() {
    return moving() ? running().target() : settled();
  }

  /** Returns whether a node is gone, and counts as empty. */
  public boolean discarded(String name) {
    return change != null && change.discarded().contains(name);
  }

  /** Returns the nodes of both placements by name. */
  public Map<String, Node> nodes() {
    Map<String, Node> all = new LinkedHashMap<>();
    placement.nodes().forEach(node -> all.put(node.name(), node));
    if (change != null) {
      change.target().nodes().forEach(node -> all.put(node.name(), node));
    }
    return all;
  }

  /** Returns the nodes that may hold keys. */
  public List<Node> holders() {
    return (moving() ? nodes().values() : settled().nodes())
        .stream().filter(node -> !(moving() && discarded(node.name()))).toList();
  }
}
