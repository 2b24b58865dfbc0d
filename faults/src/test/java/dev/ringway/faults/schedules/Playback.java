package dev.ringway.faults.schedules;

import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.Strategy;
import dev.ringway.faults.schedules.Schedule.Entrance;
import dev.ringway.faults.schedules.Schedule.Plan;
import dev.ringway.faults.schedules.Schedule.Role;
import dev.ringway.faults.schedules.Schedule.Sequel;
import dev.ringway.store.ChangeOptions;
import dev.ringway.store.Step;
import dev.ringway.store.Tampering;
import dev.ringway.store.Verification;
import dev.ringway.store.change.Founding;
import dev.ringway.store.change.Rebalancer;
import dev.ringway.store.data.Audit;
import dev.ringway.store.member.Backends;
import dev.ringway.store.member.Member;
import dev.ringway.store.spi.Registry;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Plays one schedule out. Beside its two processes there is an operator, who finishes what they
 * leave, and who reads and writes keys between any two events.
 */
final class Playback implements AutoCloseable {
  /** What a schedule came to, and the points that its processes passed. */
  record Result(
      Schedule schedule,
      List<String> faults,
      boolean bothStopped,
      List<String> firstPoints,
      List<String> secondPoints) {
    /** Returns whether a read was wrong, and not merely a key astray. */
    boolean lostAWrite() {
      return faults.stream().anyMatch(fault -> fault.startsWith("Operation["));
    }

    @Override
    public String toString() {
      return schedule + ": " + faults;
    }
  }

  private static final Strategy USUAL = Strategy.ring().withPoints(4);
  private static final Strategy OTHER = Strategy.ring().withPoints(9);
  private static final List<String> KEYS = IntStream.range(0, 12).mapToObj(i -> "k" + i).toList();

  /** Where a later change may be when the two wake. */
  private static final List<String> LATER_POINTS =
      List.of(
          "after registry.replace #1",
          "after registry.replace #2",
          "after registry.replace #3",
          "after registry.replace #4",
          "before registry.replace #3",
          "before registry.replace #4",
          "before registry.replace #5");

  private final Site site;
  private final Backends backends;
  private final Schedule schedule;
  private final Random random;
  private final History history = new History();
  private final List<Actor> actors = new ArrayList<>();
  private final Queue<String> warnings = new ConcurrentLinkedQueue<>();
  private final ChangeOptions options = ChangeOptions.defaults().withWarnings(warnings::add);
  private final Member operator;
  private final Placement start;
  private final Placement target;
  private final Actor first;
  private Actor second;

  /** The key of a sleeping write. If others wrote it too, its loss would pass for an overwrite. */
  private String spared;

  private Node former;
  private Node replica;

  private Playback(Site site, Tampering tampering, Schedule schedule) {
    this.site = site;
    this.backends = tampering.applyTo(site.backends());
    this.schedule = schedule;
    this.random = new Random(schedule.seed());
    int nodes = schedule.cast().plan() == Plan.REMOVE ? 3 : 2;
    this.start = USUAL.place(IntStream.range(0, nodes).mapToObj(site::node).toList());
    try (Registry registry = backends.registry().get()) {
      if (registry.read().isEmpty()) {
        Founding.create(backends, start);
      }
    }
    this.operator = enter().member();
    new Rebalancer(operator).change(now -> start, options);
    KEYS.forEach(key -> history.put(operator, key));
    this.target = planned(start);
    this.first = enter();
  }

  static Result of(Site site, Tampering tampering, Schedule schedule) {
    try (Playback playback = new Playback(site, tampering, schedule)) {
      List<String> faults;
      try {
        playback.play();
        faults = playback.faults();
      } catch (RuntimeException | AssertionError e) {
        StackTraceElement[] trace = e.getStackTrace();
        faults = List.of(e + " at " + List.of(trace).subList(0, Math.min(6, trace.length)));
      }
      Actor second = playback.second;
      return new Result(
          schedule,
          faults,
          playback.first.wasStopped() && second != null && second.wasStopped(),
          playback.first.points(),
          second == null ? List.of() : second.points());
    }
  }

  @Override
  public void close() {
    actors.forEach(Actor::close);
  }

  private void play() {
    Sequel sequel = schedule.sequel();
    startSecondAt(Entrance.BEFORE_THE_CHANGE);
    first.start(schedule.first(), false, member -> change(member, this::planned));
    useKeys();
    startSecondAt(Entrance.WHEN_THE_FIRST_STOPS);
    if (sequel.changes() > 0) {
      finish(sequel.aborted());
    }
    startSecondAt(Entrance.AFTER_THE_CHANGE);
    if (sequel.changes() > 1) {
      change(operator, this::toggled);
      useKeys();
    }
    List<Actor> sleepers =
        new ArrayList<>(sequel.firstWakesFirst() ? List.of(first, second) : List.of(second, first));
    if (sequel.inAChange()) {
      Actor third = enter();
      Stop where = new Stop(any(LATER_POINTS), Stop.Mishap.FREEZE);
      third.start(where, false, member -> change(member, this::toggled));
      useKeys();
      sleepers.add(third);
    }
    for (Actor sleeper : sleepers) {
      sleeper.wake();
      useKeys();
    }
    finish(false);
    for (Actor sleeper : sleepers) {
      // An operation may have been held so far, and have its point still ahead.
      for (int wakes = 0; wakes < 2 && !sleeper.isOver(); wakes++) {
        sleeper.wake();
      }
    }
    finish(false);
  }

  private List<String> faults() {
    KEYS.forEach(key -> history.get(operator, key));
    List<String> faults = new ArrayList<>(history.violations());
    Verification found = new Audit(operator).verify(stray -> {});
    if (!found.ok()) {
      faults.add(found.toString());
    }
    actors.forEach(Actor::succeeded);
    if (!first.isOver() || !second.isOver()) {
      faults.add("a process never ended");
    }
    return faults;
  }

  private void startSecondAt(Entrance now) {
    Role role = schedule.cast().role();
    if (schedule.cast().entrance() != now) {
      return;
    }
    String key = any(affectedKeys());
    UnaryOperator<Placement> readdressing = role == Role.NEW_ADDRESS ? readdressing() : null;
    Consumer<Member> work =
        switch (role) {
          case PUT -> member -> history.put(member, key);
          case DELETE -> member -> history.delete(member, key);
          case GET -> member -> history.get(member, key);
          case RESUME -> member -> new Rebalancer(member).resume(options);
          case ABORT -> member -> new Rebalancer(member).abort(options);
          case NEW_ADDRESS -> member -> change(member, readdressing);
        };
    second = enter();
    if (role.onAKey()) {
      // Unlike the operation that slept, the next must see all that was written meanwhile.
      work = work.andThen(member -> second.passNoMorePoints()).andThen(m -> history.get(m, key));
    }
    spared = role == Role.PUT || role == Role.DELETE ? key : null;
    second.start(schedule.second(), role.onAKey(), work);
    useKeys();
  }

  /** Makes the cluster stable. An operator who wanted a new address asks for it once more. */
  private void finish(boolean abort) {
    Rebalancer rebalancer = new Rebalancer(operator);
    if (abort) {
      rebalancer.abort(options);
    } else {
      rebalancer.resume(options);
    }
    if (replica != null) {
      change(operator, readdressing());
      // An operator who is told that the old server is still open has to see to that by hand.
      if (warnings.stream().noneMatch(warning -> warning.contains("was not fenced"))) {
        site.retire(former);
      }
    }
    useKeys();
  }

  /** Leaves half the keys alone, since using a key may be what moves it. */
  private void useKeys() {
    actors.forEach(Actor::succeeded);
    if (operator.refresh().at(Step.PREPARE)) {
      return;
    }
    for (String key : KEYS) {
      int choice = random.nextInt(8);
      if (choice < 4) {
        history.get(operator, key);
      }
      if (key.equals(spared) && !second.isOver()) {
        continue;
      }
      if (choice == 0) {
        history.delete(operator, key);
      } else if (choice < 3) {
        history.put(operator, key);
      }
    }
  }

  private Placement planned(Placement now) {
    return switch (schedule.cast().plan()) {
      case ADD, REMOVE -> toggled(now);
      case RESHUFFLE -> OTHER.place(now.nodes());
      case NEW_ADDRESS -> readdressing().apply(now);
    };
  }

  private List<String> affectedKeys() {
    return KEYS.stream().filter(key -> !start.locate(key).equals(target.locate(key))).toList();
  }

  private UnaryOperator<Placement> readdressing() {
    if (replica == null) {
      former = site.node(0);
      replica = site.replicaOf(former);
    }
    return now ->
        now.withNodes(now.nodes().stream().map(n -> n.equals(former) ? replica : n).toList());
  }

  private Placement toggled(Placement now) {
    Node third = site.node(2);
    return now.node(third.name()).isPresent() ? now.without(third.name()) : now.with(third);
  }

  private void change(Member member, UnaryOperator<Placement> edit) {
    new Rebalancer(member).change(edit, options);
  }

  private Actor enter() {
    Actor actor = new Actor(backends);
    actors.add(actor);
    return actor;
  }

  private <T> T any(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
