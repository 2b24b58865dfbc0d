package dev.ringway.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringway.Movement;
import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.store.Step;
import dev.ringway.testing.Await;
import dev.ringway.testing.ServerProcess;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Each makes one change of nodes, with something going wrong, and leaves the cluster stable. */
@SuppressWarnings("ImmutableEnumChecker")
enum Fault {
  KILL_REBALANCER_IN_CHECK(rig -> killRebalancer(rig, Step.CHECK)),
  KILL_REBALANCER_IN_PREPARE(rig -> killRebalancer(rig, Step.PREPARE)),
  KILL_REBALANCER_IN_MOVE(rig -> killRebalancer(rig, Step.MOVE)),
  KILL_REBALANCER_IN_FINISH(rig -> killRebalancer(rig, Step.FINISH)),
  KILL_MEMBER(rig -> rig.changeWith(rig.nextPlacement(), rig::replaceAMember)),
  ABORT_HALFWAY(Fault::abortHalfway),
  TWO_OPERATORS(Fault::twoOperators),
  SCAN_DURING_A_MOVE(Fault::scan),
  FREEZE_MEMBER(Fault::freezeMember),
  FREEZE_REBALANCER(Fault::freezeRebalancer),
  FREEZE_TARGET(Fault::freezeTarget),
  RESTART_SHARD(Fault::restartShard),
  RESTART_ZOOKEEPER(Fault::restartZooKeeper);

  private static final Duration PAST_THE_LEASE = Rig.TIMING.lease().plusMillis(700);

  private final Consumer<Rig> script;

  Fault(Consumer<Rig> script) {
    this.script = script;
  }

  void inject(Rig rig) {
    script.accept(rig);
  }

  /** Embedded shards have no server, and a frozen process may hold an SQLite file's lock. */
  boolean appliesTo(Backend backend) {
    return backend != Backend.EMBEDDED || compareTo(FREEZE_MEMBER) < 0;
  }

  private static void killRebalancer(Rig rig, Step step) {
    try (Child rebalancer = rig.rebalancer(step, rig.nextPlacement()).ready()) {
      if (rig.random.nextBoolean()) {
        rebalancer.proceed();
        Await.pause(Duration.ofMillis(rig.random.nextInt(25)));
      }
    }
    // Nobody is running the change now, and yet every key can be read.
    List<byte[]> idle = idleKeys().stream().map(key -> key.getBytes(UTF_8)).toList();
    assertThat(rig.store.getAll(idle.subList(0, 40))).allMatch(value -> value.isPresent());
    rig.complete(rig.random.nextBoolean());
  }

  private static void abortHalfway(Rig rig) {
    byte[] before = rig.store.placement().save();
    try (Child rebalancer = rig.rebalancer(Step.MOVE, rig.nextPlacement()).ready()) {
      rebalancer.proceed();
      rig.complete(true);
      assertThat(rebalancer.line()).contains("taken the change over");
    }
    assertThat(rig.store.placement().save()).isEqualTo(before);
  }

  private static void twoOperators(Rig rig) {
    try (Child one = rig.rebalancer(Step.MOVE, rig.nextPlacement());
        Child two = rig.rebalancer(Step.MOVE, rig.nextPlacement())) {
      assertThat(List.of(one.line(), two.line()))
          .containsOnlyOnce(Roles.READY)
          .anyMatch(line -> line.contains("another"));
    }
    rig.complete(false);
  }

  private static void scan(Rig rig) {
    Placement target = rig.nextPlacement();
    CompletableFuture<?> change =
        CompletableFuture.runAsync(() -> rig.changeWith(target, () -> {}));
    for (int i = 0; i < 1000 && !change.isDone(); i++) {
      assertThat(
              rig.store
                  .scan()
                  .map(entry -> new String(entry.key(), UTF_8))
                  .collect(Collectors.toSet())
                  .containsAll(idleKeys()))
          .isTrue();
    }
    change.join();
  }

  /** The member sleeps through the whole change, or from its move step on. */
  private static void freezeMember(Rig rig) {
    Child member = rig.anyMember();
    if (rig.random.nextBoolean()) {
      member.freeze();
    }
    rig.changeWith(rig.nextPlacement(), member::freeze);
    member.wake();
    Await.pause(Duration.ofMillis(300));
  }

  /** It wakes in the middle of a later change, with its own long since completed or undone. */
  private static void freezeRebalancer(Rig rig) {
    try (Child rebalancer = rig.rebalancer(Step.MOVE, rig.nextPlacement()).ready()) {
      rebalancer.proceed();
      Await.pause(Duration.ofMillis(rig.random.nextInt(100)));
      rebalancer.freeze();
      rig.complete(rig.random.nextBoolean());
      rig.changeWith(rig.nextPlacement(), rebalancer::wake);
      assertThat(rebalancer.line()).startsWith("stopped");
    }
  }

  private static void freezeTarget(Rig rig) {
    Placement target = rig.nextPlacement();
    ServerProcess server = rig.serverOf(Node.of(flow(rig, target).to()));
    outage(rig, target, server::freeze, server::wake);
  }

  private static void restartShard(Rig rig) {
    Placement target = rig.nextPlacement();
    Movement.Flow flow = flow(rig, target);
    ServerProcess server =
        rig.serverOf(Node.of(rig.random.nextBoolean() ? flow.from() : flow.to()));
    outage(rig, target, server::kill, server::restart);
  }

  private static void restartZooKeeper(Rig rig) {
    outage(rig, rig.nextPlacement(), rig.zooKeeper::stop, rig.zooKeeper::restart);
  }

  private static void outage(Rig rig, Placement target, Runnable begin, Runnable end) {
    CompletableFuture<Boolean> begun = new CompletableFuture<>();
    CompletableFuture<?> ended =
        begun.thenRunAsync(
            () -> {
              Await.pause(PAST_THE_LEASE);
              end.run();
            });
    rig.changeWith(
        target,
        () -> {
          begin.run();
          begun.complete(true);
        });
    ended.join();
  }

  private static Movement.Flow flow(Rig rig, Placement target) {
    List<Movement.Flow> flows = Movement.between(rig.store.placement(), target).flows();
    return flows.get(rig.random.nextInt(flows.size()));
  }

  private static List<String> idleKeys() {
    return IntStream.range(Workload.KEYS / 2, Workload.KEYS).mapToObj(Workload::key).toList();
  }
}
