package dev.ringway.faults.schedules;

import dev.ringway.faults.schedules.Playback.Result;
import dev.ringway.faults.schedules.Schedule.Cast;
import dev.ringway.faults.schedules.Schedule.Sequel;
import dev.ringway.store.Tampering;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Finds schedules and plays them. The points are not listed anywhere: they are whatever a process
 * passes when nothing stops it, so a call that the product gains is covered at once.
 */
final class Explorer {
  static final int ALL = Integer.MAX_VALUE;

  /** Schedules in memory spend much of their time in the product's short pauses. */
  private static final int AT_ONCE = 10;

  private static final List<Sequel> SEQUELS = Sequel.all();

  private final Supplier<Site> sites;
  private final Tampering tampering;
  private final long seed;

  Explorer(Supplier<Site> sites, Tampering tampering, long seed) {
    this.sites = sites;
    this.tampering = tampering;
    this.seed = seed;
  }

  /** Returns every way to stop the first process. */
  private List<Stop> firstStops(Cast cast) {
    Sequel none = new Sequel(0, false, true, false);
    return stops(play(new Schedule(cast, Stop.NEVER, Stop.NEVER, none, seed)).firstPoints());
  }

  /**
   * Plays a seeded choice of so many stops of the first process, each with so many of the second.
   */
  List<Result> pairs(Cast cast, int firsts, int seconds) {
    List<Stop> stops = some(firstStops(cast), firsts, random(cast, Stop.NEVER));
    return inParallel(stops, first -> pairsWith(cast, first, null, seconds));
  }

  /** Plays every pair of stops with one sequel, and returns those that go wrong. */
  List<Result> faultyPairs(Cast cast, Sequel sequel) {
    return inParallel(firstStops(cast), first -> pairsWith(cast, first, sequel, ALL)).stream()
        .filter(result -> !result.faults().isEmpty())
        .toList();
  }

  /**
   * Plays one stop of the first process, first alone to find the second's, and then with those.
   *
   * @param sequel null to choose one for each pair
   */
  private List<Result> pairsWith(Cast cast, Stop first, Sequel sequel, int most) {
    Random random = random(cast, first);
    Supplier<Sequel> sequels =
        () -> sequel != null ? sequel : SEQUELS.get(random.nextInt(SEQUELS.size()));
    long own = random.nextLong();
    Result alone = play(new Schedule(cast, first, Stop.NEVER, sequels.get(), own));
    List<Result> results = new ArrayList<>(List.of(alone));
    for (Stop second : some(stops(alone.secondPoints()), most, random)) {
      results.add(play(new Schedule(cast, first, second, sequels.get(), own)));
    }
    return results;
  }

  private Result play(Schedule schedule) {
    return Playback.of(sites.get(), tampering, schedule);
  }

  private Random random(Cast cast, Stop first) {
    return new Random(new SplittableRandom(seed * 31 + (cast + " " + first).hashCode()).nextLong());
  }

  private static List<Stop> some(List<Stop> all, int most, Random random) {
    List<Stop> stops = new ArrayList<>(all);
    stops.sort(Comparator.comparing(Stop::toString));
    Collections.shuffle(stops, random);
    return stops.subList(0, Math.min(most, stops.size()));
  }

  private static List<Stop> stops(List<String> points) {
    return points.stream().flatMap(point -> Stop.at(point).stream()).toList();
  }

  private static List<Result> inParallel(List<Stop> stops, Function<Stop, List<Result>> play) {
    ExecutorService threads = Executors.newFixedThreadPool(AT_ONCE);
    try {
      List<CompletableFuture<List<Result>>> started =
          stops.stream()
              .map(stop -> CompletableFuture.supplyAsync(() -> play.apply(stop), threads))
              .toList();
      return started.stream().flatMap(results -> results.join().stream()).toList();
    } finally {
      threads.shutdownNow();
    }
  }
}
