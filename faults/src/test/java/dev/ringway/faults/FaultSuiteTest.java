package dev.ringway.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringway.store.Store;
import dev.ringway.store.Tampering;
import dev.ringway.testing.Await;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The seed fixes the faults and the operations, though not how processes interleave. */
class FaultSuiteTest {
  private static final long SEED = Long.getLong("ringway.seed", 1);

  /**
   * Unless rounds are asked for, the SQL servers meet only the faults that test their own locks.
   */
  private static final Integer ROUNDS = Integer.getInteger("ringway.rounds");

  private static final List<Fault> SHORT_FOR_SQL =
      List.of(
          Fault.KILL_REBALANCER_IN_MOVE,
          Fault.FREEZE_MEMBER,
          Fault.FREEZE_REBALANCER,
          Fault.RESTART_SHARD);

  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource
  void noFaultLosesAWriteStalesAReadOrRevivesAKey(Backend backend) throws IOException {
    try (Rig rig = new Rig(backend, folder, SEED)) {
      rig.addWorker(Tampering.NONE);
      rig.addWorker(Tampering.NONE);
      int faults = injectFaults(rig, backend);
      assertLinearizable(rig.history(), backend + ", " + faults + " faults");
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
      assertLinearizable(rig.history(), "two proxies, 4 changes");
    }
  }

  @Test
  void throughTwoProxiesNoFaultLosesOrRepeatsAWrite() throws IOException {
    try (Rig rig = new Rig(Backend.REDIS, folder, SEED + 1);
        ProxyClients clients = new ProxyClients(rig, folder)) {
      int faults = injectFaults(rig, Backend.REDIS);
      Await.pause(Duration.ofMillis(500));
      long increments = clients.assertCountersAddUp();
      assertThat(increments).isGreaterThan(1000);
      assertLinearizable(
          rig.history(), "two proxies, " + faults + " faults, " + increments + " increments");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "REDIS, DEAF, NONE, false",
    "REDIS, DEAF, NO_FENCE, true",
    "REDIS, NO_PULL, NONE, true",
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

  private static int injectFaults(Rig rig, Backend backend) {
    boolean brief = ROUNDS == null && (backend == Backend.POSTGRESQL || backend == Backend.MARIADB);
    List<Fault> faults = new ArrayList<>();
    for (int round = 0; round < (ROUNDS == null ? 1 : ROUNDS); round++) {
      faults.addAll(brief ? SHORT_FOR_SQL : List.of(Fault.values()));
    }
    faults.removeIf(fault -> !fault.appliesTo(backend));
    Collections.shuffle(faults, rig.random);
    for (Fault fault : faults) {
      try {
        fault.inject(rig);
      } catch (RuntimeException | AssertionError e) {
        throw new AssertionError(fault + " on " + backend + " with seed " + SEED, e);
      }
    }
    return faults.size();
  }

  private static void assertLinearizable(List<Operation> history, String run) {
    long unknown = history.stream().filter(op -> op.end() == Operation.UNKNOWN).count();
    System.out.printf(
        "Seed %d, %s: %d operations, %d of unknown outcome%n", SEED, run, history.size(), unknown);
    assertThat(history.size() - unknown)
        .as("operations beyond the first and last of each key")
        .isGreaterThan(2 * Workload.KEYS + 500);
    assertThat(Checker.violations(history)).isEmpty();
  }
}
