package dev.ringway.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringway.Movement;
import dev.ringway.Placement;
import dev.ringway.store.ChangeOptions;
import dev.ringway.testing.Await;
import dev.ringway.testing.ServerProcess;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Processes and servers that die, freeze or get in each other's way. */
final class ProcessFaults {
  private ProcessFaults() {}

  static void killRebalancer(Rig rig, Moment moment) {
    try (Child rebalancer = rig.rebalancer(moment, rig.nextPlacement()).ready()) {
      if (rig.random.nextBoolean()) {
        rebalancer.proceed();
        Await.pause(Duration.ofMillis(rig.random.nextInt(25)));
      }
    }
    // Nobody is running the change now, and yet every key can be read.
    List<byte[]> idle = idleKeys().stream().map(key -> key.getBytes(UTF_8)).toList();
    assertThat(rig.store.getAll(idle.subList(0, 40)))
        .allMatch(value -> value.isPresent() || rig.backend == Backend.REDIS_CACHE);
    rig.complete(rig.random.nextBoolean());
  }

  static void abortHalfway(Rig rig) {
    byte[] before = rig.store.placement().save();
    try (Child rebalancer = rig.rebalancer(Moment.MOVE, rig.nextPlacement()).ready()) {
      // It goes on at the moment of the abort, and so cannot end its change first.
      AtomicBoolean woken = new AtomicBoolean();
      ChangeOptions racing =
          Rig.PACE.withProgress(
              progress -> {
                if (!woken.getAndSet(true)) {
                  rebalancer.proceed();
                }
              });
      Rig.persist("the change is aborted", () -> rig.store.abort(racing));
      rig.complete(true);
      assertThat(rebalancer.line()).contains("taken the change over");
    }
    assertThat(rig.store.placement().save()).isEqualTo(before);
  }

  static void twoOperators(Rig rig) {
    try (Child one = rig.rebalancer(Moment.MOVE, rig.nextPlacement());
        Child two = rig.rebalancer(Moment.MOVE, rig.nextPlacement())) {
      assertThat(List.of(one.line(), two.line()))
          .containsOnlyOnce(Roles.READY)
          .anyMatch(line -> line.contains("another"));
    }
    rig.complete(false);
  }

  static void scan(Rig rig) {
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
  static void freezeMember(Rig rig) {
    Child member = rig.anyMember();
    if (rig.random.nextBoolean()) {
      member.freeze();
    }
    rig.changeWith(rig.nextPlacement(), member::freeze);
    member.wake();
    Await.pause(Duration.ofMillis(300));
  }

  /** It wakes in the middle of a later change, with its own long since completed or undone. */
  static void freezeRebalancer(Rig rig) {
    try (Child rebalancer = rig.rebalancer(Moment.MOVE, rig.nextPlacement()).ready()) {
      rebalancer.proceed();
      Await.pause(Duration.ofMillis(rig.random.nextInt(100)));
      rebalancer.freeze();
      rig.complete(rig.random.nextBoolean());
      rig.changeWith(rig.nextPlacement(), rebalancer::wake);
      assertThat(rebalancer.line()).startsWith("stopped");
    }
  }

  static void freezeTarget(Rig rig) {
    Placement target = rig.nextPlacement();
    ServerProcess server = rig.host(rig.anyFlow(target).to()).server();
    rig.outage(target, Rig.PAST_THE_LEASE, server::freeze, server::wake);
  }

  static void restartShard(Rig rig) {
    Placement target = rig.nextPlacement();
    Movement.Flow flow = rig.anyFlow(target);
    ServerProcess server = rig.host(rig.random.nextBoolean() ? flow.from() : flow.to()).server();
    rig.outage(target, Rig.PAST_THE_LEASE, server::kill, server::restart);
  }

  static void restartZooKeeper(Rig rig) {
    rig.outage(
        rig.nextPlacement(), Rig.PAST_THE_LEASE, rig.zooKeeper::stop, rig.zooKeeper::restart);
  }

  private static List<String> idleKeys() {
    return IntStream.range(Workload.KEYS / 2, Workload.KEYS).mapToObj(Workload::key).toList();
  }
}
