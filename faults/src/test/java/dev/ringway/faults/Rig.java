package dev.ringway.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringway.Movement;
import dev.ringway.Placement;
import dev.ringway.Strategy;
import dev.ringway.store.ChangeOptions;
import dev.ringway.store.Store;
import dev.ringway.store.StoreException;
import dev.ringway.store.StoreOptions;
import dev.ringway.store.Tampering;
import dev.ringway.store.Verification;
import dev.ringway.testing.Await;
import dev.ringway.testing.Hop;
import dev.ringway.testing.ZooKeeperServer;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** Real servers, a filled cluster on them, and the member processes that work on it. */
final class Rig implements AutoCloseable {
  static final StoreOptions TIMING = Timing.BRISK.options();
  static final int RATE = 500;
  static final ChangeOptions PACE = ChangeOptions.defaults().withRate(RATE);

  static final Duration PAST_THE_LEASE = TIMING.lease().plusMillis(700);
  static final Duration PAST_THE_TIMEOUT = TIMING.timeout().plusMillis(1500);

  /** A member process, with its own way to ZooKeeper if there is one. */
  private record Seat(Supplier<Child> launcher, Hop registryHop, Child child) {}

  final Backend backend;
  final Random random;
  final List<Host> hosts;
  final ZooKeeperServer zooKeeper;

  /** Stands between ZooKeeper and those who make changes. */
  final Hop registryHop;

  final String location;
  final Store store;
  private final Path folder;
  private final Deque<AutoCloseable> cleanUp = new ArrayDeque<>();
  private final List<Seat> members = new ArrayList<>();

  Rig(Backend backend, Path folder, long seed) {
    this(backend, folder, seed, Tampering.NONE);
  }

  Rig(Backend backend, Path folder, long seed, Tampering operator) {
    this.backend = backend;
    this.folder = folder;
    this.random = new Random(seed);
    this.hosts = backend.start(5, cleanUp::push);
    this.zooKeeper = backend == Backend.EMBEDDED ? null : closing(new ZooKeeperServer());
    this.registryHop = newRegistryHop();
    this.location = locationBehind(registryHop);
    Store.create(
            location,
            Strategy.slots()
                .withHashTag("{}")
                .place(hosts.stream().limit(3).map(Host::node).toList()))
        .close();
    this.store = closing(operator.open(location, TIMING));
    if (backend == Backend.REDIS_CACHE) {
      closing(new CachePressure(store));
    }
    try (Journal journal = new Journal(folder)) {
      for (int i = 0; i < Workload.KEYS; i++) {
        String key = Workload.key(i);
        journal.write(
            key, "first", () -> new StoreTarget(store).put(key, Workload.padded(key, "first")));
      }
    }
  }

  <T extends AutoCloseable> T closing(T resource) {
    cleanUp.push(resource);
    return resource;
  }

  void addWorker(Tampering tampering) {
    addMember(at -> Child.role("member", at, tampering, folder, random.nextLong()));
  }

  /** Starts a member, by a command for the cluster's location. */
  void addMember(Function<String, List<String>> command) {
    Hop hop = newRegistryHop();
    Supplier<Child> start = () -> closing(new Child(command.apply(locationBehind(hop)))).ready();
    members.add(new Seat(start, hop, start.get()));
  }

  Child anyMember() {
    return any(members).child();
  }

  /** Returns the hop between one member and ZooKeeper. */
  Hop anyMembersRegistryHop() {
    return any(members).registryHop();
  }

  /** Kills a member, and starts another in its place. */
  void replaceAMember() {
    Seat seat = members.remove(random.nextInt(members.size()));
    seat.child().close();
    members.add(new Seat(seat.launcher(), seat.registryHop(), seat.launcher().get()));
  }

  <T> T any(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  Movement.Flow anyFlow(Placement target) {
    return any(Movement.between(store.placement(), target).flows());
  }

  /** Returns a placement with one more node. */
  Placement grown() {
    Placement now = store.placement();
    return now.with(
        hosts.stream()
            .map(Host::node)
            .filter(node -> now.node(node.name()).isEmpty())
            .findFirst()
            .orElseThrow());
  }

  /**
   * Returns the next change: a node more or less, or another strategy, which moves keys every way.
   */
  Placement nextPlacement() {
    Placement now = store.placement();
    if (random.nextInt(4) == 0) {
      String other = now.strategy().name().equals("slots") ? "ring" : "slots";
      return Strategy.named(other).withHashTag("{}").place(now.nodes());
    }
    return now.nodes().size() < 4
        ? grown()
        : now.without(now.nodes().get(random.nextInt(4)).name());
  }

  Host host(String name) {
    return hosts.stream().filter(host -> host.node().name().equals(name)).findFirst().orElseThrow();
  }

  /** Starts a change in a process of its own, which pauses at a moment of it. */
  Child rebalancer(Moment moment, Placement target) {
    makeRoomFor(target);
    return closing(
        new Child(Child.rebalancer(location, Timing.BRISK, target, RATE, moment, false)));
  }

  /** Makes a change here, with a fault in its move step, and sees it through whatever happens. */
  void changeWith(Placement target, Runnable fault) {
    AtomicBoolean injected = new AtomicBoolean();
    ChangeOptions options =
        PACE.withProgress(
            Moment.MOVE.then(
                () -> {
                  injected.set(true);
                  fault.run();
                }));
    // A change may be refused while a server or the registry recovers from the last fault.
    persist(
        "the change is made",
        () -> {
          makeRoomFor(target);
          store.resume(options);
          store.change(old -> target, options);
        });
    assertThat(injected).isTrue();
    complete(false);
    assertThat(store.placement().save()).isEqualTo(target.save());
  }

  /** Makes a change, with an outage that begins in its move step and lasts for a time. */
  void outage(Placement target, Duration length, Runnable begin, Runnable end) {
    CompletableFuture<Boolean> begun = new CompletableFuture<>();
    CompletableFuture<?> ended =
        begun.thenRunAsync(
            () -> {
              Await.pause(length);
              end.run();
            });
    changeWith(
        target,
        () -> {
          begin.run();
          begun.complete(true);
        });
    ended.join();
  }

  /** Resumes or aborts until the cluster is stable, and checks that no key is astray. */
  void complete(boolean abort) {
    persist(
        "the change is over",
        () -> {
          makeRoom(name -> true);
          if (abort) {
            store.abort(PACE);
          } else {
            store.resume(PACE);
          }
        });
    makeRoom(name -> false);
    assertNoKeyIsAstray();
  }

  void assertNoKeyIsAstray() {
    assertNoKeyIsAstray(store, "on " + backend);
  }

  static void assertNoKeyIsAstray(Store store, String where) {
    persist(
        "every node answers",
        () -> {
          Verification found = store.verify();
          if (found.nodes().stream().anyMatch(node -> node.problem().isPresent())) {
            throw new StoreException(found.toString());
          }
          assertThat(found.ok()).as("no key is astray %s: %s", where, found).isTrue();
        });
  }

  /** Stops the members, reads every key once more, and returns the whole history. */
  List<Operation> history() throws IOException {
    members.forEach(seat -> seat.child().close());
    try (Journal journal = new Journal(folder)) {
      for (int i = 0; i < Workload.KEYS; i++) {
        String key = Workload.key(i);
        journal.read(key, () -> new StoreTarget(store).get(key));
      }
    }
    return Journal.readAll(folder);
  }

  @Override
  public void close() {
    for (AutoCloseable resource : cleanUp) {
      try {
        resource.close();
      } catch (Exception e) {
        throw new AssertionError(e);
      }
    }
  }

  private void makeRoomFor(Placement target) {
    List<Movement.Flow> flows = Movement.between(store.placement(), target).flows();
    makeRoom(name -> flows.stream().anyMatch(flow -> flow.to().equals(name)));
  }

  private void makeRoom(Predicate<String> receives) {
    if (backend == Backend.REDIS_CACHE) {
      CachePressure.makeRoom(hosts, receives);
    }
  }

  private Hop newRegistryHop() {
    return zooKeeper == null ? null : closing(Hop.before(zooKeeper.port()));
  }

  private String locationBehind(Hop hop) {
    return hop == null
        ? folder.resolve("cluster").toString()
        : "zk://127.0.0.1:" + hop.port() + "/faults";
  }

  /** Tries again while the cluster says that it cannot do it now. */
  static void persist(String goal, Runnable attempt) {
    for (int tries = 1; ; tries++) {
      try {
        attempt.run();
        return;
      } catch (StoreException e) {
        if (tries == 100) {
          throw new AssertionError("gave up before " + goal, e);
        }
        Await.pause(Duration.ofMillis(200));
      }
    }
  }
}
