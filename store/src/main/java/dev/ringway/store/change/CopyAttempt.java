package dev.ringway.store.change;

import dev.ringway.Node;
import dev.ringway.store.Step;
import dev.ringway.store.StoreException;
import dev.ringway.store.change.SourceCopy.BigKey;
import dev.ringway.store.member.Brake;
import dev.ringway.store.member.ClusterState;
import dev.ringway.store.member.Fence;
import dev.ringway.store.member.Member;
import dev.ringway.store.member.Phase;
import dev.ringway.store.spi.UnfitException;
import dev.ringway.store.text.KeyText;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * One attempt at the copy and switch phases, in an epoch that no earlier attempt had.
 *
 * <p>Its opening fence ends the connections of all earlier attempts, so that it is the only writer
 * of copies. Until its switch is committed the old owners have the truth, and so the attempt can
 * fail, be killed or be overtaken at any point without harm. All sources switch at once: no key or
 * tag is ever half moved, and until then an abort has only copies to drop.
 */
final class CopyAttempt implements AutoCloseable {
  /** A round that is this short, or this small, can be repeated while operations are held. */
  private static final Duration SHORT_ROUND = Duration.ofMillis(15);

  private static final int SMALL_ROUND = 100;
  private static final Duration FIRST_BUDGET = Duration.ofMillis(200);
  private static final Duration LAST_BUDGET = Duration.ofSeconds(8);
  private static final int MAX_SWITCHES = 30;

  // A big key is tried freely, then with its tag's writes held, then with all writes held.
  private static final int FREE_TRIES = 2;
  private static final int TRIES_WITH_TAG_HELD = 7;
  private static final int MAX_TRIES = 12;

  private final Member member;
  private final ClusterState start;
  private final Run run;
  private final RollCall rollCall;
  private final Fence fence;
  private final Copies copies;
  private final Pacemaker pacemaker;

  /** Members that have been waited for in vain. The fence deals with them. */
  private Set<String> silent = Set.of();

  private long awaitedEpoch;
  private Duration budget = FIRST_BUDGET;
  private int spoiledSwitches;

  CopyAttempt(Member member, ClusterState start, Run run, RollCall rollCall) {
    this.member = member;
    this.start = start;
    this.run = run;
    this.rollCall = rollCall;
    this.fence = new Fence(member);
    this.copies = new Copies(member, start, run);
    this.pacemaker = new Pacemaker(member, run, copies::swamped);
  }

  /**
   * Shuts earlier attempts out, drops what they left, and has the sources report changes.
   *
   * @param suspect the receivers that may hold copies already
   * @param logs receives the names of the keys copied, by source
   */
  void open(Predicate<Node> suspect, Map<String, KeyLog> logs) {
    Trade trade = run.trade(start);
    awaitMembers();
    rollCall.take(start);
    fence.raise(start, trade.receivers());
    // First, so that a failover to a replica that still has what is dropped ends the attempt.
    copies.openTargets(trade);
    member
        .workers()
        .forEach(
            trade.receivers().stream().filter(suspect).toList(),
            node ->
                Clearing.dropListed(
                    member.shards().of(start, node),
                    start.epoch(),
                    Trade.leaving(node, start.running().target(), start.placement()),
                    copies::checkpoint));
    copies.openSources(trade, logs);
    pacemaker.start();
  }

  /** Returns when the moving keys have their new owners, or throws. */
  void complete() {
    copies.copyListed();
    for (int switches = 0; switches < MAX_SWITCHES; switches++) {
      converge();
      while (!copies.bigKeys().isEmpty()) {
        copyBigKeys();
        converge();
      }
      if (trySwitch()) {
        return;
      }
    }
    throw new UnfitException(
        "no switch could be completed in %d tries of up to %d ms: is a member or a shard very slow?"
            .formatted(MAX_SWITCHES, budget.toMillis()));
  }

  @Override
  public void close() {
    pacemaker.close();
    copies.close();
  }

  /** Waiting for a dead member takes a lease, so it is done while nothing is held. */
  private void awaitMembers() {
    ClusterState now = copies.current();
    if (now.epoch() != awaitedEpoch) {
      awaitedEpoch = now.epoch();
      silent = fence.awaitMembers(now);
    }
  }

  /** Copies changed keys in rounds until one is brief, and slows writers who keep that off. */
  private void converge() {
    int previous = Integer.MAX_VALUE;
    for (int roundsWithoutWrites = 0; roundsWithoutWrites < 3; ) {
      awaitMembers();
      long began = System.nanoTime();
      int keys = copies.catchUp();
      long took = System.nanoTime() - began;
      if (keys <= SMALL_ROUND || took <= SHORT_ROUND.toNanos()) {
        return;
      }
      if (pacemaker.holdsAllWrites()) {
        // What still changes is expiring, or being evicted.
        roundsWithoutWrites++;
      } else if (keys > previous * 0.8) {
        pacemaker.slowWrites(keys * 1_000_000_000L / took / 2);
      }
      previous = keys;
    }
  }

  /** Keys that are not known to keep changing go first, so that the others are held for less. */
  private void copyBigKeys() {
    List<BigKey> waiting = copies.bigKeys();
    Predicate<BigKey> free = key -> key.tries() < FREE_TRIES;
    if (waiting.stream().anyMatch(free) && !pacemaker.holdsAllWrites()) {
      copies.copyBig(free);
      return;
    }
    BigKey worst = waiting.stream().max(Comparator.comparingInt(BigKey::tries)).orElseThrow();
    if (worst.tries() >= MAX_TRIES) {
      throw new UnfitException(
          "the big key '%s' keeps changing although members hold their writes to it: stop what"
                  .formatted(KeyText.of(KeyText.key(worst.name())))
              + " writes to its shard directly");
    }
    if (worst.tries() >= TRIES_WITH_TAG_HELD) {
      pacemaker.slowWrites(0);
    }
    pacemaker.hold(
        waiting.stream()
            .map(big -> Brake.tag(start.placement(), KeyText.key(big.name())))
            .collect(Collectors.toSet()));
    // Members do not acknowledge a brake, so they get longer to notice it with every try.
    run.nap(Duration.ofMillis(Math.min(1000, 8L << worst.tries())));
    copies.copyBig(key -> true);
  }

  private boolean trySwitch() {
    ClusterState copying = copies.current();
    Optional<ClusterState> begun =
        copying.at(Phase.COPY) ? pacemaker.beginSwitch(copying, budget) : Optional.empty();
    ClusterState switching = begun.orElse(copying);
    long began = System.nanoTime();
    try {
      if (begun.isEmpty()) {
        return false;
      }
      run.report(Step.PREPARE, 0);
      if (fence.awaitMembers(switching, silent, budget).isEmpty()) {
        Joiners.setUp(member, switching, run);
        if (!copies.makeExact(switching.epoch())) {
          spoiledSwitches++;
        } else if (!rollCall.repeat(start)) {
          throw new StoreException("a node got another primary while keys were being copied");
        } else if (pacemaker.commit(switching)) {
          return true;
        }
      }
    } finally {
      if (switching.at(Phase.SWITCH)) {
        pacemaker.cancel(switching);
      }
    }
    if (System.nanoTime() - began > budget.toNanos() && budget.compareTo(LAST_BUDGET) < 0) {
      budget = budget.multipliedBy(2);
    }
    if (spoiledSwitches > FREE_TRIES + 1) {
      // One big key after another changes at the last moment.
      pacemaker.slowWrites(0);
    }
    return false;
  }
}
