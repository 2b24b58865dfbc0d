package dev.ringway.faults.moves;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.faults.Child;
import dev.ringway.faults.Moment;
import dev.ringway.store.ChangeOptions;
import dev.ringway.store.Store;
import dev.ringway.store.StoreException;
import dev.ringway.store.StoreOptions;
import dev.ringway.testing.Await;
import dev.ringway.testing.Programs;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Whatever befalls a change, clients get no error and lose no write. */
class DisturbancesTest extends ProxiedCluster {
  @Test
  void aNewNodeThatDiesBeforeTheSwitchCostsClientsNothing() {
    Counters counters = closing(new Counters(ports));
    Node added = redis("c");
    ChangeOptions options = GENTLY.withProgress(Moment.MOVE.then(server("c").process()::kill));
    StoreOptions impatient = StoreOptions.defaults().withTimeout(Duration.ofSeconds(2));
    Store operator = closing(Store.open(location, impatient));

    assertThatThrownBy(() -> operator.change(now -> now.with(added), options))
        .isInstanceOf(StoreException.class)
        .hasMessageContaining("node 'c'");
    operator.abort(ChangeOptions.defaults());
    counters.report("while a new node died");
    counters.assertExact();
    assertStable();
    assertThat(store.placement().node("c")).isEmpty();
  }

  @Test
  void clientsAreServedAfterTheRebalancerHasDiedAtAnyMoment() {
    Counters counters = closing(new Counters(ports));
    Node third = redis("c");
    for (Moment moment : EnumSet.range(Moment.CHECK, Moment.FINISH)) {
      Placement now = store.placement();
      Placement target = now.node("c").isPresent() ? now.without("c") : now.with(third);
      rebalancer(target, 200, moment, true).ready();
      counters.report("with the rebalancer killed at " + moment);
      assertThat(store.status().stable()).isFalse();
      store.resume(ChangeOptions.defaults());
      counters.report("while that change was resumed");
      assertStable();
      assertThat(store.placement().nodes()).isEqualTo(target.nodes());
    }
    counters.assertExact();
  }

  @Test
  void aChangeEndsUnderASaturatingBenchmark() {
    Counters counters = closing(new Counters(ports));
    List<Child> benchmarks = ports.stream().map(this::benchmark).toList();
    Await.until("it has written", () -> Long.parseLong(server("a").cli("DBSIZE")) > 40_000);
    counters.report("under the benchmark alone");

    long start = System.nanoTime();
    addAndRemove(ChangeOptions.defaults());
    System.out.printf("Two changes took %d ms%n", (System.nanoTime() - start) / 1_000_000);
    counters.report("during changes under the benchmark");
    // It ends at the first error that it gets.
    assertThat(benchmarks).allMatch(Child::isAlive);
    benchmarks.forEach(Child::close);
    counters.assertExact();
  }

  @Test
  void aClusterGoesFromRedisToValkeyAndBackWhileItServes() {
    Map<String, String> digests = new HashMap<>();
    for (int i = 0; i < 60; i++) {
      Kind kind = Kind.inTurn(i);
      String key = kind.key() + i;
      int elements = i < 6 ? 30_000 : i < 30 ? 600 : 3;
      onOwner(key, redis -> kind.fill(redis, key, 0, elements));
      digests.put(key, onOwner(key, redis -> Kind.digest(redis, key)));
    }
    Counters counters = closing(new Counters(ports));
    List<Node> redises = store.placement().nodes();
    List<Node> valkeys = List.of(release("Valkey 8", "x"), release("Valkey 9", "y"));
    ChangeOptions options = ChangeOptions.defaults().withRate(500);

    store.change(now -> now.with(valkeys.get(0)).with(valkeys.get(1)), options);
    for (List<Node> nodes : List.of(valkeys, redises)) {
      store.change(now -> now.withNodes(nodes), options);
      assertStable();
      digests.forEach(
          (key, digest) ->
              assertThat(digest).as(key).isEqualTo(onOwner(key, r -> Kind.digest(r, key))));
    }
    counters.report("during an upgrade and its reversal");
    counters.assertExact();
  }

  private Child benchmark(int port) {
    String options = "-h 127.0.0.1 -p " + port + " -t set -P 16 -c 25 -r 200000 -n 500000000 --csv";
    List<String> command = new ArrayList<>(List.of(Programs.require("redis-benchmark")));
    command.addAll(List.of(options.split(" ", -1)));
    return closing(new Child(command));
  }
}
