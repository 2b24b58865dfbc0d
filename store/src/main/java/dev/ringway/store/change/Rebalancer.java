package dev.ringway.store.change;

import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.store.ChangeOptions;
import dev.ringway.store.Outcome;
import dev.ringway.store.Step;
import dev.ringway.store.StoreException;
import dev.ringway.store.member.ClusterState;
import dev.ringway.store.member.ClusterState.Change;
import dev.ringway.store.member.Fence;
import dev.ringway.store.member.Member;
import dev.ringway.store.member.Workers;
import dev.ringway.store.spi.UnfitException;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** Starts, resumes and aborts changes, and decides which run may carry one out. */
public final class Rebalancer {
  private final Member member;
  private final AtomicLong runs = new AtomicLong();
  private final Set<String> active = ConcurrentHashMap.newKeySet();

  public Rebalancer(Member member) {
    this.member = member;
  }

  public Outcome change(UnaryOperator<Placement> edit, ChangeOptions options) {
    return inRun(options, run -> start(edit, run));
  }

  public Optional<Outcome> resume(ChangeOptions options) {
    return inRun(options, run -> takeOver(awaitIdleChange(), false, run));
  }

  public Optional<Outcome> abort(ChangeOptions options) {
    ClusterState state = member.refresh();
    if (!state.arrived() || state.running().aborting()) {
      return inRun(options, run -> takeOver(state, true, run));
    }
    // The shards that left may be gone by now, so the way back is a change of its own.
    if (options.dryRun() || !state.running().discarded().isEmpty()) {
      throw new StoreException("every key has moved already: resume the change");
    }
    inRun(options, run -> takeOver(state, false, run));
    return Optional.of(change(now -> state.placement(), options.withDiscarded(Set.of())));
  }

  private Outcome start(UnaryOperator<Placement> edit, Run run) {
    ClusterState state = member.refresh();
    long current = state.epoch();
    Placement before = state.settled();
    Placement wanted = edit(edit, state);
    Proposal.requireStorable(wanted);
    Relocation relocation = new Relocation(member, state, wanted, run);
    boolean addressesOnly = !relocation.isEmpty() || !state.unfenced().isEmpty();
    if (state.change() != null && !(addressesOnly && keepsTheNodes(state, wanted))) {
      throw unfinished(state);
    }
    run.report(Step.CHECK, 0);
    Discards.confirm(member, state, run);
    boolean dryRun = run.options().dryRun();
    if (!relocation.isEmpty()) {
      state = relocation.check();
      if (!dryRun) {
        relocation.publish(state);
      }
    }
    Placement target = Proposal.withAddressesOf(state.nodes(), wanted);
    Set<String> dropped = new HashSet<>(run.options().discarded());
    dropped.removeIf(name -> target.node(name).isPresent());
    boolean moves = state.change() == null && !Proposal.same(state.placement(), target);
    if (!state.unfenced().isEmpty() && !dryRun) {
      ClusterState fenced = fenceRelocated(state, dropped, run);
      if (moves
          && (fenced.change() != null || !Proposal.same(fenced.placement(), state.placement()))) {
        throw overtaken();
      }
      state = fenced;
    }
    if (moves) {
      ClusterState announced = Proposal.announcing(state, target, dropped, run.name());
      check(announced, run, dryRun ? current : state.epoch());
      if (!dryRun) {
        carryOut(state, announced, run);
      }
    }
    return new Outcome(before, target, run.keys(), run.warnings());
  }

  /** Raises the fence that new addresses are owed, and returns the state after that. */
  private ClusterState fenceRelocated(ClusterState owing, Set<String> gone, Run run) {
    ClusterState state = owing;
    try {
      while (!state.unfenced().isEmpty()) {
        new Fence(member).completeRelocation(state, gone, run::warn);
        state = member.refresh();
      }
      return state;
    } catch (StoreException e) {
      throw new StoreException(
          e.getMessage() + "; the new address is in use, but its fence is not up yet: resume", e);
    }
  }

  /** What a check finds while another change runs is no fault: its moved keys look like strays. */
  private void check(ClusterState announced, Run run, long epoch) {
    try {
      new Check(member, announced, run).all(false);
    } catch (StoreException e) {
      throw !run.stopping() && member.refresh().epoch() != epoch ? overtaken() : e;
    }
  }

  private static StoreException overtaken() {
    return new StoreException(
        "another member changed the cluster first: see status, and try again");
  }

  /** An edit that fails during a change, such as adding its new node again, is refused for that. */
  private Placement edit(UnaryOperator<Placement> edit, ClusterState state) {
    try {
      return edit.apply(state.settled());
    } catch (IllegalArgumentException e) {
      throw state.change() == null ? e : unfinished(state);
    }
  }

  private Optional<Outcome> takeOver(ClusterState state, boolean abort, Run run) {
    if (state.change() == null) {
      if (state.unfenced().isEmpty()) {
        return Optional.empty();
      }
      // There is no going back to a former address: its server has missed writes.
      if (!run.options().dryRun()) {
        fenceRelocated(state, run.options().discarded(), run);
      }
      return Optional.of(new Outcome(state.placement(), state.placement(), 0, run.warnings()));
    }
    Discards.confirm(member, state, run);
    ClusterState turned = abort && !state.running().aborting() ? state.reversed() : state;
    Change change = turned.running();
    Set<String> discarded = new HashSet<>(change.discarded());
    discarded.addAll(run.options().discarded());
    for (String name : discarded) {
      if (change.target().node(name).isPresent()) {
        throw new StoreException(
            ("node '%s' is gone, but would own keys: go the other way (resume or abort), or first"
                    + " apply the same nodes while discarding its keys, which gives it an empty shard")
                .formatted(name));
      }
    }
    ClusterState next =
        new ClusterState(
            state.id(),
            state.epoch() + 1,
            turned.placement(),
            state.files(),
            change.to(change.target(), discarded).runBy(run.name()),
            state.unfenced());
    if (next.moving()) {
      // A prepare step that cannot fence a shard would hold keys that are being served now.
      next.holders().forEach(node -> member.shards().of(next, node).requireIntact());
    }
    if (!run.options().dryRun()) {
      carryOut(state, next, run);
    } else if (!next.arrived()) {
      new Check(member, next, run).count();
    }
    return Optional.of(new Outcome(next.placement(), change.target(), run.keys(), run.warnings()));
  }

  private void carryOut(ClusterState current, ClusterState next, Run run) {
    try {
      if (member.publish(current.epoch(), same -> next).isEmpty() && !run.owns(member.refresh())) {
        throw overtaken();
      }
      new Steps(member, run).complete();
    } catch (RuntimeException e) {
      throw letGo(run, e);
    }
  }

  /** Leaves a failed change free for another run, or undoes it if no key has a new owner. */
  private RuntimeException letGo(Run run, RuntimeException failure) {
    boolean interrupted = Thread.interrupted();
    String advice = "; the cluster is usable: resume or abort the change";
    try {
      ClusterState state = member.refresh();
      if (!run.owns(state)) {
        // What a run notices first of being overtaken is often that its connections are fenced.
        boolean overtaken = run.hasOwned() && !interrupted && failure instanceof StoreException;
        return overtaken ? new StoreException(Run.TAKEN_OVER, failure) : failure;
      }
      // A copy that has failed costs clients nothing, and may work once its shard is back.
      boolean hopeless = !state.copying() || failure instanceof UnfitException;
      if (!interrupted
          && hopeless
          && !state.running().started()
          && !state.running().aborting()
          && member.publish(state.epoch(), ClusterState::reversed).isPresent()) {
        try {
          new Steps(member, run).complete();
          advice = "; nothing was changed";
        } catch (StoreException e) {
          failure.addSuppressed(e);
        }
      }
      for (state = member.refresh(); run.owns(state); state = member.refresh()) {
        member.publish(state.epoch(), same -> same.next(same.running().runBy(null)));
      }
    } catch (RuntimeException e) {
      failure.addSuppressed(e);
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
    return failure instanceof StoreException
        ? new StoreException((interrupted ? "interrupted" : failure.getMessage()) + advice, failure)
        : failure;
  }

  /** Waits out the lease of a runner that may have just died. */
  private ClusterState awaitIdleChange() {
    long start = System.nanoTime();
    while (true) {
      ClusterState state = member.refresh();
      if (!running(state)) {
        return state;
      }
      if (System.nanoTime() - start > member.options().lease().multipliedBy(2).toNanos()) {
        throw unfinished(state);
      }
      Workers.pause(Duration.ofMillis(50));
    }
  }

  private boolean running(ClusterState state) {
    Change change = state.change();
    if (change == null || change.runner() == null) {
      return false;
    }
    return change.runsIn(Set.of(member.id()))
        ? active.contains(change.runner())
        : change.runsIn(member.registry().members().keySet());
  }

  private StoreException unfinished(ClusterState state) {
    return new StoreException(
        running(state)
            ? "another change is running, and one runs at a time: wait for it to end"
            : "an earlier change is unfinished: resume or abort it first");
  }

  private static boolean keepsTheNodes(ClusterState state, Placement wanted) {
    List<Node> nodes = withoutZones(Proposal.withAddressesOf(state.nodes(), wanted));
    return nodes.equals(withoutZones(state.placement()))
        || nodes.equals(withoutZones(state.running().target()));
  }

  /** A list of nodes that is only given for a new address need not repeat their zones. */
  private static List<Node> withoutZones(Placement placement) {
    return placement.nodes().stream()
        .map(
            node ->
                node.address()
                    .map(Node.of(node.name(), node.weight())::withAddress)
                    .orElse(Node.of(node.name(), node.weight())))
        .toList();
  }

  private <T> T inRun(ChangeOptions options, Function<Run, T> work) {
    Run run = new Run(member.id() + "/" + runs.incrementAndGet(), options);
    active.add(run.name());
    try {
      return work.apply(run);
    } finally {
      active.remove(run.name());
    }
  }
}
