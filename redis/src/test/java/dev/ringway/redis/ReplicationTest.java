package dev.ringway.redis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringway.Node;
import dev.ringway.store.ChangeOptions;
import dev.ringway.store.ReadFrom;
import dev.ringway.store.Replication;
import dev.ringway.store.Store;
import dev.ringway.store.member.Backends;
import dev.ringway.store.member.Member;
import dev.ringway.store.member.Shards;
import dev.ringway.store.spi.NotAppliedException;
import dev.ringway.store.spi.Shard;
import dev.ringway.testing.Await;
import dev.ringway.testing.Hop;
import dev.ringway.testing.Sentinels;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A primary, and a replica whose link to it can be held back. */
class ReplicationTest extends RedisCluster {
  private Hop link;

  @AfterEach
  void closeLink() {
    if (link != null) {
      link.close();
    }
  }

  @Test
  void aWriteThatWaitsIsAcknowledgedOnlyOnceTheReplicaHasIt() {
    create(10, replicated("a", "?wait=1&timeout=2000"));
    store.put("key:1", bytes("safe"));
    assertThat(run("replica", "GET key:1")).isEqualTo("safe");
    link.partition();
    assertThatThrownBy(() -> store.delete("key:1")).hasMessageContaining("only 0 of 1 replicas");
    assertThatThrownBy(() -> store.delete("key:1")).hasMessageContaining("only 0 of 1 replicas");
    assertThat(store.get("key:2")).isPresent();
    run("a", "CLIENT KILL TYPE replica");
    assertThat(store.status().nodes().get(0).problem().orElseThrow())
        .contains("acknowledges no write");
  }

  @Test
  void noSwitchIsMadeWhileAReplicaOfTheTargetLacksTheCopies() {
    create(100, node("a"));
    Node b = replicated("b", "?timeout=1000");
    store.close();
    store = Store.open(location(), OPTIONS.withTimeout(Duration.ofSeconds(1)));
    link.partition();
    assertThatThrownBy(() -> store.add(b)).hasMessageContaining("only 0 of 1 replicas up to date");
    assertThat(store.placement().nodes()).hasSize(1);
    link.heal();
    store.resume();
    assertThat(run("replica", "DBSIZE")).isEqualTo(run("b", "DBSIZE"));
    assertHoldsTheModel();
  }

  /** The address still leads to the old primary, as a host name does for a while. */
  @ParameterizedTest
  @CsvSource({"a, false, true", "a, true, true", "a, false, false", "b, false, true"})
  void aChangeStopsWhenAReplicaIsPromotedBehindItsBack(
      String deposed, boolean pulled, boolean comesBackEmpty) {
    Node a = deposed.equals("a") ? replicated("a", "") : node("a");
    Node b = deposed.equals("b") ? replicated("b", "") : node("b");
    if (pulled) {
      run("a", "ACL SETUSER default -client|tracking");
    }
    create(3000, a);
    Await.until(
        "the replica has caught up", () -> run("replica", "DBSIZE").equals(run(deposed, "DBSIZE")));
    store.close();
    store = Store.open(location(), OPTIONS.withTimeout(Duration.ofSeconds(1)));
    Runnable mishap =
        () -> {
          run("replica", "REPLICAOF NO ONE");
          if (comesBackEmpty) {
            servers.get(deposed).process().restart();
          }
        };
    assertThatThrownBy(() -> moveAllTo(b, mishap))
        .hasMessageContainingAll("node '" + deposed + "'", "only 0 of 1 replicas");

    Node promoted = Node.of(deposed).withAddress(servers.get("replica").address());
    store.change(now -> now.withNodes(List.of(promoted)), ChangeOptions.defaults());
    store.resume();
    assertThat(store.placement().nodes()).containsExactly(deposed.equals("b") ? promoted : b);
    assertHoldsTheModel();
  }

  @Test
  void aDemotedPrimaryIsNotUpAndIsShownAsAReplica() {
    create(10, node("a"));
    node("other");
    run("a", "REPLICAOF 127.0.0.1 " + servers.get("other").port());
    assertThatThrownBy(() -> store.put("k", bytes("v"))).hasMessageContaining("read-only replica");
    assertThat(store.status().nodes().get(0).problem().orElseThrow()).contains("read-only replica");
    assertThat(store.replication().get("a").role()).isEqualTo(Replication.Role.REPLICA);
  }

  @Test
  void readsGoWhereTheyAreToldAndSkipAReplicaThatIsBehindOrDown() {
    create(10, replicated("a", "?max-lag=1500"));
    reading(
        ReadFrom.ANY,
        reader -> {
          run("a", "CONFIG RESETSTAT");
          reader.get("key:1");
          reader.get("key:1");
          assertThat(run("a", "INFO commandstats")).contains("cmdstat_get:");
        });
    reading(
        ReadFrom.PREFER_REPLICA,
        reader -> {
          link.partition();
          store.put("key:1", bytes("new"));
          Await.until(
              "the replica is skipped",
              () -> Link.text(reader.get("key:1").orElseThrow()).equals("new"));
          link.heal();
          awaitReplicaRead(reader);
          servers.get("replica").process().kill();
          assertThat(reader.get("key:1")).contains(bytes("new"));
        });
  }

  @Test
  void aReplicaIsNotReadForKeysThatItsPrimaryHasHandedOn() {
    Node a = replicated("a", "?max-lag=60000");
    create(100, a);
    Node b = node("b");
    List<byte[]> moving = List.of(bytes(keyOn("b", store.placement().with(b))));
    Backends backends = Backends.at(location(), OPTIONS.withReadFrom(ReadFrom.PREFER_REPLICA));
    try (Member member = Member.join(backends);
        Shards asleep = new Shards(backends, "sleeper", () -> 1, () -> member.refresh().epoch())) {
      Shard shard = asleep.of(member.state(), a);
      Await.until("the replica is fit", () -> !Topology.of(shard).replicasFor(1).isEmpty());
      store.add(b);
      assertThat(Topology.of(shard).replicasFor(1)).isNotEmpty();
      assertThatThrownBy(() -> shard.get(1, moving)).isInstanceOf(NotAppliedException.class);
    }
  }

  @Test
  void aReplicaIsNotReadForKeysThatWerePulledToItsPrimaryMeanwhile() {
    create(300, node("a", PullTest.NO_TRACKING));
    addHalfway(replicated("b", ""));
    try (Store reader = Store.open(location(), OPTIONS.withReadFrom(ReadFrom.PREFER_REPLICA))) {
      assertThat(model.keySet()).allMatch(key -> reader.get(key).isPresent());
    }
    assertThat(run("replica", "INFO commandstats")).doesNotContain("cmdstat_get:");
  }

  private void reading(ReadFrom source, Consumer<Store> checks) {
    try (Store reader = Store.open(location(), OPTIONS.withReadFrom(source))) {
      awaitReplicaRead(reader);
      checks.accept(reader);
    }
  }

  private void awaitReplicaRead(Store reader) {
    run("replica", "CONFIG RESETSTAT");
    Await.until(
        "the replica is read",
        () ->
            reader.get("key:2").isPresent()
                && run("replica", "INFO commandstats").contains("cmdstat_get:"));
  }

  private Node replicated(String name, String options) {
    Node node = node(name);
    node("replica");
    link = Hop.before(servers.get(name).port());
    Sentinels.replicate(servers.get(name), link.port(), servers.get("replica"));
    return node.withAddress(servers.get(name).address() + options);
  }
}
