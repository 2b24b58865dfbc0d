package dev.ringway.store;

import static dev.ringway.store.Records.assertHolds;
import static dev.ringway.store.Records.bytes;
import static dev.ringway.store.Records.fill;
import static dev.ringway.store.Records.names;
import static dev.ringway.store.Records.nodes;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringway.Node;
import dev.ringway.store.member.Backends;
import dev.ringway.store.member.Member;
import dev.ringway.store.spi.Registry;
import dev.ringway.store.spi.Shard;
import dev.ringway.testing.Interception;
import dev.ringway.testing.Slow;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Cuts a rebalancer off from real shards and a real registry at each of its writes in turn. */
@Slow
class CrashAtEveryStepTest {
  private static final Set<String> WRITES =
      Set.of("replace", "claim", "fence", "handOver", "settle", "release");

  @TempDir Path temp;

  private static final class Crash extends Error {
    private static final long serialVersionUID = 1;
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aChangeCutOffAnywhereCanBeResumedOrAborted(boolean resume) throws Exception {
    int step = 0;
    for (boolean crashed = true; crashed; step++) {
      Path folder = temp.resolve("change-" + step);
      try (Store store = Store.create(folder.toString(), nodes("a", "b"))) {
        Map<String, String> model = fill(store, 120);
        crashed =
            crashes(
                folder,
                step,
                doomed ->
                    doomed.change(
                        p -> p.withNodes(nodes("b", "c", "d")), ChangeOptions.defaults()));
        use(store, model);
        boolean unfinished = (resume ? store.resume() : store.abort()).isPresent();
        boolean changed = unfinished ? resume : step > 0;
        assertThat(names(store)).isEqualTo(changed ? List.of("b", "c", "d") : List.of("a", "b"));
        assertHolds(store, model);
        assertThat(Records.shardFiles(folder)).hasSameSizeAs(names(store));
      }
    }
    assertThat(step).as("writes of one change").isGreaterThan(15);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void anAbortCutOffAnywhereCanBeCompleted(boolean byResume) {
    int step = 1;
    for (boolean crashed = true; crashed; step += 2) {
      Path folder = temp.resolve("abort-" + step);
      try (Store store = Store.create(folder.toString(), nodes("a", "b"))) {
        Map<String, String> model = fill(store, 300);
        Records.addHalfway(store, Node.of("c"));
        crashed = crashes(folder, byResume ? step : step + 1, Store::abort);
        use(store, model);
        assertThat((byResume ? store.resume() : store.abort()).isPresent()).isEqualTo(crashed);
        assertThat(names(store)).containsExactly("a", "b");
        assertHolds(store, model);
      }
    }
    assertThat(step).as("writes of one abort").isGreaterThan(10);
  }

  /** Reads, overwrites and deletes some keys, and leaves others for the sweep. */
  private static void use(Store store, Map<String, String> model) {
    Records.assertScans(store, model);
    for (int i = 0; i < 24; i += 3) {
      assertThat(store.get("key:" + i)).contains(bytes("value:" + i));
      store.put("key:" + (i + 1), bytes("new"));
      model.put("key:" + (i + 1), "new");
      assertThat(store.delete("key:" + (i + 2))).isTrue();
      model.remove("key:" + (i + 2));
    }
  }

  /** Runs an action as a member that dies after this many writes, and returns whether it died. */
  private static boolean crashes(Path folder, int writes, Consumer<Store> action) {
    AtomicInteger left = new AtomicInteger(writes);
    Backends real = Backends.at(folder.toString(), StoreOptions.defaults());
    Backends mortal =
        new Backends(
            real.location(),
            real.folder(),
            real.options(),
            () -> mortal(Registry.class, real.registry().get(), left),
            context -> mortal(Shard.class, real.shards().apply(context), left));
    try (Store doomed = new ClusterStore(Member.join(mortal))) {
      action.accept(doomed);
      return false;
    } catch (Crash e) {
      return true;
    }
  }

  private static <T> T mortal(Class<T> type, T real, AtomicInteger left) {
    return Interception.of(
        type,
        real,
        (method, call) -> {
          if (WRITES.contains(method) && left.decrementAndGet() < 0) {
            throw new Crash();
          }
          return call.proceed();
        });
  }
}
