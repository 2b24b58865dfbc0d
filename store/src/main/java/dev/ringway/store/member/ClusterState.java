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
 * @param epoch rises by one with every change of this record, except for a new {@link Brake}
 * @param placement during a change, the placement that keys are leaving
 * @param files the file name of each embedded shard, by node name
 * @param change the unfinished change, if there is one
 * @param unfenced nodes that have a new shard and are still owed a fence, each with its former
 *     address unless that shard is gone for good
 */
public record ClusterState(
    String id,
    long epoch,
    Placement placement,
    Map<String, String> files,
    @Nullable Change change,
    List<Node> unfenced) {

  /** Creates a state that owes no fence. */
  public ClusterState(
      String id,
      long epoch,
      Placement placement,
      Map<String, String> files,
      @Nullable Change change) {
    this(id, epoch, placement, files, change, List.of());
  }

  /**
   * An unfinished change. An abort swaps the two placements, so that it is a change like any other.
   *
   * @param started whether any key may have a new owner
   * @param runner the run that is carrying it out, as {@code MEMBER/NUMBER}
   * @param discarded nodes that are gone, and count as empty
   */
  public record Change(
      Phase phase,
      Placement target,
      boolean aborting,
      boolean started,
      @Nullable String runner,
      Set<String> discarded,
      Brake brake) {

    public Step step() {
      return phase.step();
    }

    public Change at(Phase next) {
      boolean rerouted = next == Phase.PULL || next == Phase.CLEAR;
      Brake kept = next == Phase.COPY || next == Phase.SWITCH ? brake : Brake.OFF;
      return new Change(next, target, aborting, started || rerouted, runner, discarded, kept);
    }

    /**
     * Returns the change in other hands, or in none. A switch is only ever its own run's to end.
     */
    public Change runBy(@Nullable String next) {
      Phase safe = phase == Phase.SWITCH ? Phase.COPY : phase;
      return new Change(safe, target, aborting, started, next, discarded, Brake.OFF);
    }

    public Change to(Placement next, Set<String> gone) {
      return new Change(phase, next, aborting, started, runner, Set.copyOf(gone), brake);
    }

    public Change braked(Brake next) {
      return new Change(phase, target, aborting, started, runner, discarded, next);
    }

    /** Returns whether the runner's member is among these. */
    public boolean runsIn(Set<String> members) {
      return runner != null && members.contains(runner.substring(0, runner.indexOf('/')));
    }
  }

  /** Returns the next state, with the change in another condition. */
  public ClusterState next(Change next) {
    return new ClusterState(id, epoch + 1, placement, files, next, unfenced);
  }

  /** Returns the next state, with the change in another phase. */
  public ClusterState next(Phase phase) {
    return next(running().at(phase));
  }

  /** Returns this state with another brake. No operation is routed by it, so the epoch stays. */
  public ClusterState braked(Brake brake) {
    return new ClusterState(id, epoch, placement, files, running().braked(brake), unfenced);
  }

  /** Returns the next state, which owes no fence. */
  public ClusterState fenced() {
    return new ClusterState(id, epoch + 1, placement, files, change);
  }

  /** Returns the next state, in which a change that has not {@link #arrived} runs backwards. */
  public ClusterState reversed() {
    Change forward = running();
    // Until a key has a new owner there is nothing to bring back, and no member to stop. Seen from
    // the other side, the copies made so far are just what a clear phase drops.
    Phase phase = forward.started() ? Phase.PREPARE : copying() ? Phase.CLEAR : Phase.FINISH;
    Set<String> discarded = forward.started() ? forward.discarded() : Set.of();
    return new ClusterState(
        id,
        epoch + 1,
        forward.target(),
        files,
        new Change(
            phase, placement, true, forward.started(), forward.runner(), discarded, Brake.OFF),
        unfenced);
  }

  /** Returns the next state, in which the change is over. */
  public ClusterState completed() {
    Placement target = running().target();
    Map<String, String> kept = new HashMap<>(files);
    kept.keySet().removeIf(name -> target.node(name).isEmpty());
    return new ClusterState(id, epoch + 1, target, Map.copyOf(kept), null, unfenced);
  }

  /** Returns the change, which the caller knows to exist. */
  public Change running() {
    return Objects.requireNonNull(change);
  }

  /** Returns whether a change is at this step. */
  public boolean at(Step step) {
    return change != null && change.step() == step;
  }

  /** Returns whether a change is in this phase. */
  public boolean at(Phase phase) {
    return change != null && change.phase() == phase;
  }

  /** Returns whether keys may be on either of two nodes, or are about to be. */
  public boolean moving() {
    return at(Phase.PREPARE) || at(Phase.PULL);
  }

  /** Returns whether the new owners hold copies, and the old ones the truth. */
  public boolean copying() {
    return at(Phase.COPY) || at(Phase.SWITCH);
  }

  /** Returns whether every key of an unfinished change is on its new owner. */
  public boolean arrived() {
    return at(Phase.CLEAR) || at(Phase.FINISH);
  }

  /** Returns the placement that all keys follow, except those that have been pulled ahead. */
  public Placement settled() {
    return arrived() ? running().target() : placement;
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

  /** Returns the nodes that may hold keys, other than copies that nobody sees. */
  public List<Node> holders() {
    return (moving() ? nodes().values() : settled().nodes())
        .stream().filter(node -> !(moving() && discarded(node.name()))).toList();
  }
}
