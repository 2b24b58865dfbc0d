package dev.ringway.faults.schedules;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringway.faults.Backend;
import dev.ringway.faults.schedules.Playback.Result;
import dev.ringway.faults.schedules.Schedule.Cast;
import dev.ringway.faults.schedules.Schedule.Entrance;
import dev.ringway.faults.schedules.Schedule.Plan;
import dev.ringway.faults.schedules.Schedule.Role;
import dev.ringway.faults.schedules.Schedule.Sequel;
import dev.ringway.store.Tampering;
import dev.ringway.store.spi.Shard.Tracking;
import dev.ringway.testing.Slow;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Stops two processes at once, at every pair of points, and wakes them whole changes later. */
@Slow
class SchedulesTest {
  private static final long SEED = Long.getLong("ringway.seed", 1);

  /** Asks for the long form: this many times more schedules. At 200, it is every pair there is. */
  private static final int ROUNDS = Integer.getInteger("ringway.rounds", 1);

  @ParameterizedTest
  @EnumSource(names = {"NONE", "AVAILABLE"})
  void noPairOfStopsLosesAWriteOrStrandsAKey(Tracking tracking) {
    Explorer explorer = inMemory(tracking, Tampering.NONE);
    List<Result> results = new ArrayList<>();
    for (Cast cast : Cast.all()) {
      boolean whole =
          cast.plan() == Plan.ADD
              && cast.role() == Role.PUT
              && cast.entrance() != Entrance.BEFORE_THE_CHANGE;
      results.addAll(
          whole
              ? explorer.pairs(cast, Explorer.ALL, Explorer.ALL)
              : explorer.pairs(cast, 12 * ROUNDS, 2 * ROUNDS));
    }
    assertSound(results, "in memory, " + (tracking == Tracking.NONE ? "pulled" : "copied"));
  }

  @ParameterizedTest
  @EnumSource(names = {"REDIS", "REDIS_UNTRACKED", "POSTGRESQL", "PGBOUNCER", "MARIADB"})
  void norDoesASampleOfThemOnRealServers(Backend backend) {
    List<Cast> casts = Cast.all();
    Collections.shuffle(casts, new Random(SEED + backend.name().hashCode()));
    List<Result> results = new ArrayList<>();
    try (RealSite site = new RealSite(backend)) {
      for (int i = 0; i < 2 * ROUNDS; i++) {
        Explorer explorer = new Explorer(() -> site, Tampering.NONE, SEED + i);
        results.addAll(explorer.pairs(casts.get(i % casts.size()), 1, 2));
      }
    }
    assertSound(results, "on " + backend);
  }

  @ParameterizedTest
  @CsvSource({
    "NO_FENCE,      AVAILABLE, ADD,         BEFORE_THE_CHANGE,    1, before n",
    "NO_BARRIER,    AVAILABLE, ADD,         WHEN_THE_FIRST_STOPS, 0, .read #",
    "NO_TOMBSTONE,  NONE,      ADD,         AFTER_THE_CHANGE,     2, FREEZE before n2.claim #1",
    "NO_OWED_FENCE, NONE,      NEW_ADDRESS, BEFORE_THE_CHANGE,    1, LOST_REPLY after registry.replace #1"
  })
  void withASafeguardTakenOutSomePairLosesAWrite(
      Tampering tampering,
      Tracking tracking,
      Plan plan,
      Entrance entrance,
      int changes,
      String culprit) {
    List<Result> faulty =
        inMemory(tracking, tampering)
            .faultyPairs(
                new Cast(plan, Role.PUT, entrance), new Sequel(changes, false, true, false));
    System.out.printf("%s: %d schedules go wrong%n", tampering, faulty.size());
    assertThat(faulty)
        .filteredOn(Result::lostAWrite)
        .anyMatch(result -> result.schedule().first().toString().contains(culprit));
  }

  @Test
  void aLateClaimLosesAWriteOnPostgreSqlOnlyWithoutItsTombstone() {
    Schedule schedule =
        new Schedule(
            new Cast(Plan.ADD, Role.PUT, Entrance.AFTER_THE_CHANGE),
            new Stop("before n2.claim #1", Stop.Mishap.FREEZE),
            new Stop("before n2.put #1", Stop.Mishap.FREEZE),
            new Sequel(2, false, true, false),
            SEED);
    try (RealSite site = new RealSite(Backend.POSTGRESQL)) {
      assertSound(List.of(Playback.of(site, Tampering.NONE, schedule)), "a late claim");
      assertThat(Playback.of(site, Tampering.NO_TOMBSTONE, schedule)).matches(Result::lostAWrite);
    }
  }

  private static Explorer inMemory(Tracking tracking, Tampering tampering) {
    return new Explorer(() -> new MemorySite(tracking), tampering, SEED);
  }

  private static void assertSound(List<Result> results, String where) {
    long both = results.stream().filter(Result::bothStopped).count();
    System.out.printf(
        "Seed %d, %s: %d schedules, %d with both stopped%n", SEED, where, results.size(), both);
    assertThat(results.stream().filter(result -> !result.faults().isEmpty()).limit(5)).isEmpty();
    assertThat(both).isPositive();
  }
}
