package dev.ringway.store.change;

import dev.ringway.store.StoreException;
import dev.ringway.store.member.Brake;
import dev.ringway.store.member.ClusterState;
import dev.ringway.store.member.Member;
import dev.ringway.store.member.Phase;
import dev.ringway.store.member.Workers;
import java.time.Duration;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * All that an attempt to copy asks members to put up with: the brake, and the switch. Members give
 * both up when they hear nothing, so a thread of its own renews them; and it takes back a switch
 * that is overdue, even while the attempt is stuck on a shard. Thread-safe.
 */
final class Pacemaker implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Pacemaker.class);
  private static final Duration TICK = Duration.ofMillis(20);
  private static final long BEAT_NANOS = Duration.ofMillis(150).toNanos();
  private static final int SLOWEST_RATE = 100;
  private static final int MAX_HELD_TAGS = 1000;

  private final Member member;
  private final Run run;
  private final BooleanSupplier swamped;
  private final Set<Long> heldTags = new HashSet<>();
  private int rate = Brake.UNLIMITED;
  private Brake published = Brake.OFF;
  private long publishedAt = System.nanoTime();
  private long switchEndsAt;
  private boolean closed;

  /** While {@code swamped} says so, all writes to moving keys are held. */
  Pacemaker(Member member, Run run, BooleanSupplier swamped) {
    this.member = member;
    this.run = run;
    this.swamped = swamped;
  }

  void start() {
    member.workers().execute(this::keepBeating);
  }

  /** Halves the rate of writes to moving keys, to no more than this, and in the end to none. */
  synchronized void slowWrites(long perSecond) {
    long slower = Math.min(perSecond, rate / 2);
    rate = slower < SLOWEST_RATE ? 0 : (int) slower;
    beat();
  }

  synchronized boolean holdsAllWrites() {
    return rate == 0;
  }

  /** Holds the writes to these tags until the attempt is over. */
  synchronized void hold(Set<Long> tags) {
    heldTags.addAll(tags);
    if (heldTags.size() > MAX_HELD_TAGS) {
      heldTags.clear();
      rate = 0;
    }
    beat();
  }

  /** Publishes a switch that may last this long, unless the state is no longer the given one. */
  synchronized Optional<ClusterState> beginSwitch(ClusterState copying, Duration budget) {
    switchEndsAt = System.nanoTime() + budget.toNanos();
    Optional<ClusterState> begun = member.publish(copying.epoch(), same -> same.next(Phase.SWITCH));
    publishedAt = System.nanoTime();
    switchEndsAt = publishedAt + budget.toNanos();
    return begun;
  }

  /** Gives the moving keys their new owners, and returns false if the switch was taken back. */
  synchronized boolean commit(ClusterState switching) {
    return member.publish(switching.epoch(), same -> same.next(Phase.CLEAR)).isPresent()
        || member.refresh().arrived();
  }

  /** Takes a switch back, unless it is over. If that fails, the members will see to it. */
  synchronized void cancel(ClusterState switching) {
    try {
      if (member.state().epoch() == switching.epoch()) {
        member.publish(switching.epoch(), same -> same.next(Phase.COPY));
      }
    } catch (StoreException e) {
      LOG.debug("Cannot take the switch back: {}", e.getMessage());
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
  }

  private void keepBeating() {
    do {
      Workers.pause(TICK);
    } while (tick());
  }

  private synchronized boolean tick() {
    try {
      if (!closed) {
        beat();
      }
    } catch (StoreException | IllegalStateException e) {
      LOG.debug("Cannot renew the brake: {}", e.getMessage());
    }
    return !closed;
  }

  private void beat() {
    ClusterState state = member.state();
    if (!run.owns(state) || !state.copying()) {
      return;
    }
    long now = System.nanoTime();
    if (state.at(Phase.SWITCH) && now - switchEndsAt > 0) {
      cancel(state);
      return;
    }
    Brake wanted = new Brake(published.beat() + 1, swamped.getAsBoolean() ? 0 : rate, heldTags);
    boolean different =
        wanted.writesPerSecond() != published.writesPerSecond()
            || !wanted.heldTags().equals(published.heldTags());
    boolean due = (wanted.engaged() || state.at(Phase.SWITCH)) && now - publishedAt > BEAT_NANOS;
    if ((different || due)
        && member.publish(state.epoch(), same -> same.braked(wanted)).isPresent()) {
      published = wanted;
      publishedAt = now;
    }
  }
}
