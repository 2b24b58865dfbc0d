package dev.ringway.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.Strategy;
import dev.ringway.store.ChangeOptions;
import dev.ringway.store.Step;
import dev.ringway.store.Store;
import dev.ringway.store.StoreException;
import dev.ringway.store.StoreOptions;
import dev.ringway.store.Tampering;
import dev.ringway.testing.Await;
import dev.ringway.testing.ServerProcess;
import dev.ringway.testing.ZooKeeperServer;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;

/** Real servers, a filled cluster on them, and the member processes that work on it. */
final class Rig implements AutoCloseable {
  static final StoreOptions TIMING =
      StoreOptions.defaults().withLease(Duration.ofMillis(1500)).withTimeout(Duration.ofSeconds(3));
  static final ChangeOptions PACE = ChangeOptions.defaults().withRate(500);

  final Random random;
  private final Path folder;
  private final Deque<AutoCloseable> cleanUp = new ArrayDeque<>();
  private final List<Backend.Host> hosts;
  private final List<Child> members = new ArrayList<>();
  private final List<Supplier<Child>> launchers = new ArrayList<>();
  final ZooKeeperServer zooKeeper;
  final String location;
  final Store store;

  Rig(Backend backend, Path folder, long seed) {
    this.folder = folder;
    this.random = new Random(seed);
    this.hosts = backend.start(5, cleanUp::push);
    this.zooKeeper = backend == Backend.EMBEDDED ? null : closing(new ZooKeeperServer());
    this.location =
        zooKeeper == null ? folder.resolve("cluster").toString() : zooKeeper.location("/faults");
    Store.create(
            location,
            Strategy.slots()
                .withHashTag("{}")
                .place(hosts.stream().limit(3).map(Backend.Host::node).toList()))
        .close();
    this.store = closing(Store.open(location, TIMING));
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
    addMember(() -> new Child("member", location, tampering, folder, random.nextLong()));
  }

  void addMember(Supplier<Child> launcher) {
    launchers.add(launcher);
    members.add(closing(launcher.get()).ready());
  }

  Child anyMember() {
    return members.get(random.nextInt(members.size()));
  }

  /** Kills a member, and starts another in its place. */
  void replaceAMember() {
    int index = random.nextInt(members.size());
    members.get(index).close();
    members.set(index, closing(launchers.get(index).get()).ready());
  }

  /** Returns a placement with one more node. */
  Placement grown() {
    Placement now = store.placement();
    return now.with(
        hosts.stream()
            .map(Backend.Host::node)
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

  ServerProcess serverOf(Node node) {
    return hosts.stream()
        .filter(host -> host.node().name().equals(node.name()))
        .findFirst()
        .orElseThrow()
        .server();
  }

  /** Starts a change in a process of its own, and returns when that has paused at the step. */
  Child rebalancer(Step step, Placement target) {
    return closing(
        new Child("rebalancer", location, step, Base64.getEncoder().encodeToString(target.save())));
  }

  /** Makes a change here, with a fault in its move step, and sees it through whatever happens. */
  void changeWith(Placement target, Runnable fault) {
    AtomicBoolean injected = new AtomicBoolean();
    ChangeOptions options =
        PACE.withProgress(
            progress -> {
              if (Roles.reached(progress, Step.MOVE) && !injected.getAndSet(true)) {
                fault.run();
              }
            });
    // A change may be refused while a server or the registry recovers from the last fault.
    persist(
        "the fault is injected",
        () -> {
          store.resume(options);
          if (!injected.get()) {
            store.change(old -> target, options);
          }
        });
    assertThat(injected).isTrue();
    complete(false);
    assertThat(store.placement().save()).isEqualTo(target.save());
  }

  /** Resumes or aborts until the cluster is stable, and checks that no key is astray. */
  void complete(boolean abort) {
    persist("the change is over", abort ? () -> store.abort(PACE) : () -> store.resume(PACE));
    Await.until(
        "every node answers",
        () -> store.verify().nodes().stream().allMatch(node -> node.problem().isEmpty()));
    assertThat(store.verify().ok()).as("%s", store.verify()).isTrue();
  }

  /** Stops the members, reads every key once more, and returns the whole history. */
  List<Operation> history() throws IOException {
    members.forEach(Child::close);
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

  private static void persist(String goal, Runnable attempt) {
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
