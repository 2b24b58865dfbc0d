package dev.ringway.redis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.store.ChangeOptions;
import dev.ringway.store.Entry;
import dev.ringway.store.Store;
import dev.ringway.store.StoreException;
import dev.ringway.store.member.Backends;
import dev.ringway.store.member.ClusterState;
import dev.ringway.store.member.Member;
import dev.ringway.store.member.Shards;
import dev.ringway.store.spi.NotAppliedException;
import dev.ringway.store.spi.Shard;
import dev.ringway.testing.Await;
import dev.ringway.testing.Hop;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.LongSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Nothing of an old epoch lands after a fence, whether or not the server still has its marker. */
class FenceTest extends RedisCluster {
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aWriteThatItsMemberGaveUpDoesNotLandAfterAChange(boolean tracking) {
    node("a", tracking ? new String[0] : PullTest.NO_TRACKING);
    try (Hop hop = Hop.before(servers.get("a").port())) {
      create(100, Node.of("a").withAddress("redis://127.0.0.1:" + hop.port() + "?timeout=1500"));
      Node b = node("b");
      String key = keyOn("b", store.placement().with(b));
      var held = hop.holdRequest("given up");
      assertThatThrownBy(() -> store.put(key, bytes("given up"))).hasMessageContaining("answer");
      assertThat(held).isDone();
      store.add(b);
      store.remove("b");
      hop.heal();
      Await.pause(Duration.ofMillis(200));
      assertHoldsTheModel();
    }
  }

  @Test
  void aLateClaimDoesNotReopenAServerThatHasLeftAndOthersCanStillUseIt() {
    Node b = node("b");
    create(100, node("a"), b);
    ClusterState stale = state();
    store.remove("b");
    for (int round = 0; round < 2; round++) {
      try (Shards shards = shards(stale, () -> state().epoch())) {
        Shard left = shards.of(stale, b);
        assertThatThrownBy(() -> left.claim(stale.epoch())).isInstanceOf(NotAppliedException.class);
        assertThatThrownBy(() -> left.put(stale.epoch(), List.of(Entry.of("k", bytes("lost")))))
            .isInstanceOf(NotAppliedException.class);
      }
      assertThat(run("b", "DBSIZE")).isEqualTo("0");
      try (Store other =
          Store.create(temp.resolve("other" + round).toString(), List.of(b, node("c")))) {
        other.remove("b");
      }
    }
    store.add(b);
    assertHoldsTheModel();
  }

  @Test
  void aMarkerThatIsOnItsWayWhenTheServerLeavesNeverArrives() {
    node("b");
    try (Hop hop = Hop.before(servers.get("b").port())) {
      Node b = Node.of("b").withAddress("redis://127.0.0.1:" + hop.port() + "?timeout=1500");
      create(100, node("a"), b);
      ClusterState stale = state();
      try (Shards shards = shards(stale, stale::epoch)) {
        var held = hop.holdRequest("HSET");
        assertThatThrownBy(() -> shards.of(stale, b).claim(stale.epoch()))
            .hasMessageContaining("answer");
        assertThat(held).isDone();
      }
      store.remove("b");
      hop.heal();
      Await.pause(Duration.ofMillis(200));
      assertThat(run("b", "DBSIZE")).isEqualTo("0");
    }
  }

  @Test
  void aFullCacheGetsItsMarkerBack() {
    create(1, node("a", "--maxmemory", "4mb", "--maxmemory-policy", "allkeys-random"));
    for (int i = 0; i < 200_000 && run("a", "EXISTS " + Reserved.MARKER).equals("1"); i += 100) {
      for (int j = 0; j < 100; j++) {
        store.put("filler:" + (i + j), new byte[4000]);
      }
    }
    Await.until("it is back", () -> run("a", "HGET " + Reserved.MARKER + " node").equals("a"));
    assertThat(run("a", "INFO stats")).doesNotContain("evicted_keys:0");
  }

  @Test
  void withNeitherMarkerNorRegistryANewConnectionStillServes() throws IOException {
    create(10, node("a"));
    Path state = Path.of(location(), "cluster.json");
    Files.move(state, temp.resolve("away"));
    run("a", "DEL " + Reserved.MARKER);
    run("a", "CLIENT KILL TYPE normal");
    assertThat(store.get("key:1")).contains(bytes("value:1"));
    store.put("key:1", bytes("new"));
  }

  @Test
  void withNeitherMarkerNorRegistryAMemberThatMissedAChangeIsStillTurnedAway() {
    Node a = node("a");
    create(100, a);
    for (int change = 0; change < 3; change++) {
      ClusterState stale = state();
      store.add(node("n" + change));
      store.close();
      run("a", "DEL " + Reserved.MARKER);
      assertTurnedAway(stale, a, FenceTest::unreachable);
      store = Store.open(location(), OPTIONS);
    }
  }

  @Test
  void aServerThatComesBackWithAnOldMarkerLetsNoOldEpochIn() {
    Node a = node("a");
    create(100, a);
    ClusterState stale = state();
    run("a", "SAVE");
    store.add(node("b"));
    store.close();
    servers.get("a").process().restart();
    Await.until("it has loaded", () -> run("a", "INFO persistence").contains("\nloading:0"));
    assertThat(run("a", "HGET " + Reserved.MARKER + " epoch")).isEqualTo("1");
    assertTurnedAway(stale, a, () -> state().epoch());
  }

  @Test
  void aServerThatRemembersNothingIsNotWrittenWithoutTheRegistrysWord() {
    Node a = node("a");
    create(1, a);
    ClusterState known = state();
    store.close();
    servers.get("a").process().restart();
    assertTurnedAway(known, a, FenceTest::unreachable);
  }

  @Test
  void aPromotedReplicaWithoutTheMarkerIsKnownByItsKeysAndAnotherNodesIsNot() {
    create(300, node("a"), node("b"));
    Placement before = store.placement();
    Node ofA = copyOf("a", before);
    Node ofB = copyOf("b", before);
    servers.get("a").process().kill();
    assertThatThrownBy(() -> readdress("a", ofB)).hasMessageContaining("does not hold");
    readdress("a", ofA);
    assertHoldsTheModel();
  }

  private static long unreachable() {
    throw new StoreException("the registry is unreachable");
  }

  private Node copyOf(String name, Placement placement) {
    Node copy = node("copy of " + name);
    model.forEach(
        (key, value) -> {
          if (placement.locate(key).name().equals(name)) {
            run(copy.name(), "SET " + key + " " + value);
          }
        });
    return copy;
  }

  private void readdress(String name, Node server) {
    Node node = Node.of(name).withAddress(server.address().orElseThrow());
    store.change(p -> p.withNodes(List.of(node, Node.of("b"))), ChangeOptions.defaults());
  }

  private void assertTurnedAway(ClusterState stale, Node node, LongSupplier registry) {
    try (Shards shards = shards(stale, registry)) {
      assertThatThrownBy(
              () ->
                  shards.of(stale, node).put(stale.epoch(), List.of(Entry.of("k", bytes("lost")))))
          .isInstanceOf(NotAppliedException.class);
    }
  }

  /** Returns the shards of a member that has slept since this state. */
  private Shards shards(ClusterState stale, LongSupplier registry) {
    return new Shards(Backends.at(location(), OPTIONS), "sleeper", stale::epoch, registry);
  }

  private ClusterState state() {
    try (Member member = Member.join(Backends.at(location(), OPTIONS))) {
      return member.state();
    }
  }
}
