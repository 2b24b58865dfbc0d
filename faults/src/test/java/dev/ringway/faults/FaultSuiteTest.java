package dev.ringway.faults;

import static dev.ringway.faults.Fault.ABORT_HALFWAY;
import static dev.ringway.faults.Fault.EVICT_MARKERS;
import static dev.ringway.faults.Fault.FREEZE_MEMBER;
import static dev.ringway.faults.Fault.FREEZE_REBALANCER;
import static dev.ringway.faults.Fault.KILL_MEMBER;
import static dev.ringway.faults.Fault.KILL_REBALANCER_IN_MOVE;
import static dev.ringway.faults.Fault.KILL_REBALANCER_IN_PREPARE;
import static dev.ringway.faults.Fault.LATE_COPIES;
import static dev.ringway.faults.Fault.LATE_REQUESTS;
import static dev.ringway.faults.Fault.LONG_KEYS;
import static dev.ringway.faults.Fault.LOST_REPLIES;
import static dev.ringway.faults.Fault.NEW_ADDRESS;
import static dev.ringway.faults.Fault.NEW_ADDRESS_DURING_A_MOVE;
import static dev.ringway.faults.Fault.PARTITION_MEMBER;
import static dev.ringway.faults.Fault.RESETS;
import static dev.ringway.faults.Fault.RESTART_SHARD;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringway.store.Store;
import dev.ringway.store.Tampering;
import dev.ringway.testing.Await;
import dev.ringway.testing.Slow;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The seed fixes the faults and the operations, though not how processes interleave. */
@Slow
class FaultSuiteTest {
  private static final long SEED = Long.getLong("ringway.seed", 1);

  /** Asks for the long form: every fault this many times on every kind of shard. */
  private static final Integer ROUNDS = Integer.getInteger("ringway.rounds");

  /** Narrows a run down, as lists of names with commas between them. */
  private static final String ONLY_FAULTS = System.getProperty("ringway.faults");

  private static final String ONLY_BACKENDS = System.getProperty("ringway.backends");

  @TempDir Path folder;

  @ParameterizedTest
  @MethodSource("backends")
  void noFaultLosesAWriteStalesAReadOrRevivesAKey(Backend backend) throws IOException {
    try (Rig rig = new Rig(backend, folder, SEED)) {
      rig.addWorker(Tampering.NONE);
      rig.addWorker(Tampering.NONE);
      int faults = inject(rig, shortFormOn(backend));
      assertLinearizable(rig, backend + ", " + faults + " faults");
    }
  }

  @Test
  void throughTwoProxiesChangesGiveNoErrorAndEveryIncrementCountsOnce() throws IOException {
    try (Rig rig = new Rig(Backend.REDIS, folder, SEED);
        ProxyClients clients = new ProxyClients(rig, folder)) {
      for (int i = 0; i < 4; i++) {
        rig.changeWith(rig.nextPlacement(), () -> {});
      }
      assertThat(clients.assertCountersAddUp()).isGreaterThan(500);
      assertThat(clients.failures).hasValue(0);
      assertLinearizable(rig, "two proxies, 4 changes");
    }
  }

  @Test
  void throughTwoProxiesNoFaultLosesOrRepeatsAWrite() throws IOException {
    try (Rig rig = new Rig(Backend.REDIS, folder, SEED + 1);
        ProxyClients clients = new ProxyClients(rig, folder)) {
      int faults = inject(rig, shortFormThroughProxies());
      NetworkFaults.lateIncrement(rig, rig.nextPlacement());
      Await.pause(Duration.ofMillis(500));
      long increments = clients.assertCountersAddUp();
      assertThat(increments).isGreaterThan(1000);
      assertLinearizable(rig, "two proxies, " + faults + " faults, " + increments + " increments");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "REDIS, DEAF, NONE, false",
    "REDIS, DEAF, NO_FENCE, true",
    "REDIS_UNTRACKED, NO_PULL, NONE, true",
    "EMBEDDED, DEAF, NO_FENCE, true"
  })
  void theCheckerCatchesARunWithoutTheFenceOrThePull(
      Backend backend, Tampering member, Tampering rebalancer, boolean broken) throws IOException {
    try (Rig rig = new Rig(backend, folder, SEED);
        Store operator = rebalancer.open(rig.location, Rig.TIMING)) {
      rig.addWorker(member);
      operator.change(old -> rig.grown(), Rig.PACE.withRate(200));
      Await.pause(Duration.ofMillis(500));
      assertThat(!Checker.violations(rig.history()).isEmpty()).isEqualTo(broken);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"REDIS", "REDIS_UNTRACKED"})
  void aFenceThatLeavesAnAbandonedConnectionOpenIsCaught(Backend backend) {
    try (Rig rig = new Rig(backend, folder, SEED, Tampering.NO_KILL)) {
      rig.closing(new ProxyClients(rig, folder));
      assertThatThrownBy(() -> NetworkFaults.lateIncrement(rig, rig.grown()))
          .hasMessageContaining("no key is astray");
    }
  }

  static Stream<Backend> backends() {
    return ONLY_BACKENDS == null
        ? Arrays.stream(Backend.values())
        : Arrays.stream(ONLY_BACKENDS.split(",", -1)).map(Backend::valueOf);
  }

  /** In the short form, each kind of shard meets the faults that try what is peculiar to it. */
  private static List<Fault> shortFormOn(Backend backend) {
    return switch (backend) {
      case EMBEDDED -> List.of(Fault.values());
      case REDIS -> List.copyOf(EnumSet.complementOf(EnumSet.copyOf(shortFormThroughProxies())));
      case REDIS_UNTRACKED -> List.of(KILL_REBALANCER_IN_MOVE, FREEZE_REBALANCER, LATE_COPIES);
      case REDIS_CACHE -> List.of(ABORT_HALFWAY, EVICT_MARKERS, NEW_ADDRESS);
      case POSTGRESQL -> List.of(FREEZE_MEMBER, FREEZE_REBALANCER, RESTART_SHARD, LATE_REQUESTS);
      case PGBOUNCER -> List.of(FREEZE_MEMBER, KILL_REBALANCER_IN_MOVE, RESETS);
      case MARIADB -> List.of(FREEZE_REBALANCER, LONG_KEYS);
      case MYSQL -> List.of(FREEZE_MEMBER, RESTART_SHARD);
    };
  }

  private static List<Fault> shortFormThroughProxies() {
    return List.of(
        KILL_REBALANCER_IN_PREPARE,
        KILL_MEMBER,
        ABORT_HALFWAY,
        FREEZE_MEMBER,
        RESTART_SHARD,
        LOST_REPLIES,
        RESETS,
        PARTITION_MEMBER,
        NEW_ADDRESS_DURING_A_MOVE,
        EVICT_MARKERS);
  }

  private static int inject(Rig rig, List<Fault> shortForm) {
    List<Fault> round = ROUNDS == null ? shortForm : List.of(Fault.values());
    if (ONLY_FAULTS != null) {
      round = Arrays.stream(ONLY_FAULTS.split(",", -1)).map(Fault::valueOf).toList();
    }
    List<Fault> faults = new ArrayList<>();
    Collections.nCopies(ROUNDS == null ? 1 : ROUNDS, round).forEach(faults::addAll);
    faults.removeIf(fault -> !fault.appliesTo(rig.backend));
    Collections.shuffle(faults, rig.random);
    for (Fault fault : faults) {
      long start = System.nanoTime();
      try {
        fault.inject(rig);
      } catch (RuntimeException | AssertionError e) {
        throw new AssertionError(fault + " on " + rig.backend + " with seed " + SEED, e);
      }
      System.out.printf(
          "%s on %s: %.1f s%n", fault, rig.backend, (System.nanoTime() - start) / 1e9);
    }
    return faults.size();
  }

  private static void assertLinearizable(Rig rig, String run) throws IOException {
    List<Operation> history = rig.history();
    long unknown = history.stream().filter(op -> op.end() == Operation.UNKNOWN).count();
    System.out.printf(
        "Seed %d, %s: %d operations, %d of unknown outcome%n", SEED, run, history.size(), unknown);
    assertThat(history.size() - unknown)
        .as("operations beyond the first and last of each key")
        .isGreaterThan(2 * Workload.KEYS + 500);
    assertThat(Checker.violations(history, rig.backend == Backend.REDIS_CACHE)).isEmpty();
  }
}
