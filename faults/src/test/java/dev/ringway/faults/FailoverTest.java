package dev.ringway.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringway.Placement;
import dev.ringway.Strategy;
import dev.ringway.store.ChangeOptions;
import dev.ringway.store.Entry;
import dev.ringway.store.Store;
import dev.ringway.store.StoreException;
import dev.ringway.testing.Await;
import dev.ringway.testing.Sentinels;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * At a moment of a change one shard's replica stops getting anything. The change goes on as far as
 * it will, and then a real sentinel promotes that replica, with its older keys and marker.
 */
class FailoverTest {
  private static final long SEED = Long.getLong("ringway.seed", 1);
  private static final Integer ROUNDS = Integer.getInteger("ringway.rounds");
  private static final Executor THREADS = task -> new Thread(task).start();
  private static final List<String> IDLE =
      IntStream.range(0, 400).mapToObj(i -> "idle:" + i).toList();

  private record Failover(Moment moment, boolean ofSource, boolean primaryDies, int lagMillis) {}

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aChangeEndsCorrectAndWritesThatWaitedForTheReplicaSurvive(boolean writesWait) {
    String options = writesWait ? "?wait=1" : "";
    String location = folder.toString();
    try (Sentinels sentinels = new Sentinels(1);
        ReplicatedShard stayer = new ReplicatedShard("a", sentinels, options);
        ReplicatedShard visitor = new ReplicatedShard("b", sentinels, options)) {
      Store.create(location, Strategy.slots().place(List.of(stayer.node()))).close();
      try (Store operator = Store.open(location, Rig.TIMING);
          Store member = Store.open(location, Rig.TIMING)) {
        operator.putAll(IDLE.stream().map(key -> Entry.of(key, key.getBytes(UTF_8))).toList());
        for (Failover failover : failovers(new Random(SEED * 2 + (writesWait ? 1 : 0)))) {
          stayer.awaitReplica();
          visitor.awaitReplica();
          Placement now = operator.placement();
          boolean adding = now.nodes().size() == 1;
          Placement target = adding ? now.with(visitor.node()) : now.without("b");
          AtomicBoolean over = new AtomicBoolean();
          CompletableFuture<Map<String, Boolean>> acknowledged =
              CompletableFuture.supplyAsync(() -> write(member, over), THREADS);
          try {
            change(operator, target, failover, failover.ofSource() == adding ? stayer : visitor);
          } catch (RuntimeException | AssertionError e) {
            throw new AssertionError(failover + " with seed " + SEED, e);
          } finally {
            over.set(true);
          }
          assertThat(operator.placement().nodes()).isEqualTo(target.nodes());
          Map<String, Boolean> written = acknowledged.join();
          Set<String> found = verifiedKeys(operator, failover);
          assertThat(IDLE).as("after %s", failover).filteredOn(k -> !found.contains(k)).isEmpty();
          List<String> undone =
              written.keySet().stream().filter(k -> found.contains(k) != written.get(k)).toList();
          System.out.printf(
              "%s%s: %d of %d acknowledged writes undone%n",
              failover, options, undone.size(), written.size());
          if (writesWait) {
            assertThat(undone).as("after %s", failover).isEmpty();
          }
          List<byte[]> busy =
              found.stream()
                  .filter(k -> k.startsWith("busy:"))
                  .map(k -> k.getBytes(UTF_8))
                  .toList();
          Rig.persist("the busy keys are deleted", () -> operator.deleteAll(busy));
        }
      }
    }
  }

  /** The short form is a seeded sample. */
  private static List<Failover> failovers(Random random) {
    List<Failover> all = new ArrayList<>();
    for (int round = 0; round < (ROUNDS == null ? 1 : ROUNDS); round++) {
      for (Moment moment : EnumSet.range(Moment.CHECK, Moment.FINISH)) {
        for (boolean ofSource : List.of(true, false)) {
          all.add(new Failover(moment, ofSource, random.nextBoolean(), random.nextInt(1000)));
        }
      }
    }
    Collections.shuffle(all, random);
    return ROUNDS == null ? all.subList(0, 6) : all;
  }

  private static void change(Store store, Placement target, Failover how, ReplicatedShard shard) {
    CompletableFuture<Boolean> lagging = new CompletableFuture<>();
    CompletableFuture<?> promoted =
        lagging.thenRunAsync(
            () -> {
              Await.pause(Duration.ofMillis(how.lagMillis()));
              shard.failOver(how.primaryDies());
            },
            THREADS);
    Runnable lag =
        () -> {
          shard.lag();
          lagging.complete(true);
        };
    ChangeOptions options = Rig.PACE.withProgress(how.moment().then(lag));
    Rig.persist(
        "the change is made",
        () -> {
          store.resume(options);
          store.change(old -> target, options);
        });
    assertThat(lagging).isDone();
    promoted.join();
  }

  /**
   * Puts new keys and deletes every other one again, so that no later write hides a lost one.
   * Returns whether each key should be there, for those whose last write was acknowledged.
   */
  private static Map<String, Boolean> write(Store store, AtomicBoolean over) {
    Map<String, Boolean> present = new HashMap<>();
    for (int i = 0; i < 100_000 && !over.get(); i++) {
      boolean put = i % 3 != 2 || i < 20;
      String key = "busy:" + (put ? i : i - 20);
      try {
        present.remove(key);
        if (put) {
          store.put(key, key.getBytes(UTF_8));
        } else {
          store.delete(key);
        }
        present.put(key, put);
      } catch (StoreException e) {
        Await.pause(Duration.ofMillis(20));
      }
      Await.pause(Duration.ofMillis(5));
    }
    return present;
  }

  private static Set<String> verifiedKeys(Store store, Failover after) {
    Set<String> keys = new HashSet<>();
    Rig.assertNoKeyIsAstray(store, "after " + after);
    Rig.persist(
        "the keys are listed",
        () -> store.scan().forEach(entry -> keys.add(new String(entry.key(), UTF_8))));
    return keys;
  }
}
