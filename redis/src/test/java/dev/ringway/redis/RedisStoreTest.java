package dev.ringway.redis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringway.Node;
import dev.ringway.Strategy;
import dev.ringway.store.ChangeOptions;
import dev.ringway.store.Entry;
import dev.ringway.store.Store;
import dev.ringway.testing.Await;
import dev.ringway.testing.Certificates;
import dev.ringway.testing.Docs;
import dev.ringway.testing.ServerProcess;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class RedisStoreTest extends RedisCluster {
  @Test
  void valuesLiePlainlyUnderTheirOwnKeysAndTheMarkerIsHidden() {
    create(50, node("a"), node("b"));
    assertThat(servers.get(store.placement().locate("key:7").name()).cli("GET", "key:7"))
        .isEqualTo("value:7");
    Entry binary =
        Entry.of(new byte[] {0, -1}, new byte[0]).expiringAt(Instant.now().plusSeconds(99));
    store.put(binary);
    assertThat(store.scan()).hasSize(51).contains(binary);
    assertThat(store.deleteAll(List.of(binary.key(), bytes("absent")))).isEqualTo(1);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> store.delete("__ringway__"))
        .withMessageContaining("reserved");
    assertThat(store.status().nodes().stream().mapToLong(n -> n.keys().orElseThrow()).sum())
        .isEqualTo(50);
  }

  @Test
  void aMarkerOfFormat1IsWrittenAndRead() {
    create(1, node("a"));
    String cluster = servers.get("a").cli("HGET", "__ringway__", "cluster");
    assertThat(servers.get("a").cli("HGETALL", "__ringway__").lines())
        .containsExactly("format", "1", "cluster", cluster, "node", "a", "epoch", "1");
    assertHoldsTheModel();
  }

  @Test
  void valuesOfOtherTypesAreRefusedByName() {
    create(0, node("a"));
    run("a", "HSET hash f v");
    assertThatThrownBy(() -> store.scan().count()).hasMessageContaining("reads only strings");
    assertThatThrownBy(() -> store.get("hash")).hasMessageContaining("WRONGTYPE");
  }

  @Test
  void passwordsUsersDatabasesTlsAndUnixSocketsWorkTogether() {
    node("password", "--requirepass", "p@ss/word", "--slowlog-log-slower-than", "0");
    String rules =
        "~* +@read +@write +@keyspace +@transaction +eval +client +info +ping +time +select";
    assertThat(Docs.root().resolve("docs/store.md")).content().contains(rules);
    node("acl", ("--user default off --user app on >hunter2 " + rules).split(" ", -1));
    node("unix", "--unixsocket", temp.resolve("redis.sock").toString());
    Certificates tls = Certificates.create(temp, "shard");
    int tlsPort = ServerProcess.freePort();
    started.adopt(tls.startRedis(tlsPort));
    create(
        500,
        Node.of("password")
            .withAddress(
                "redis://:p%40ss%2Fword@127.0.0.1:" + servers.get("password").port() + "/3"));
    // Addresses of the first release may have this option.
    String acl = "redis://app:hunter2@127.0.0.1:" + servers.get("acl").port() + "?move=relay";
    store.add(Node.of("acl").withAddress(acl));
    assertThat(servers.get("password").cli("-a", "p@ss/word", "SLOWLOG", "GET", "-1"))
        .contains("MGET")
        .doesNotContain("hunter2");
    assertThat(servers.get("password").cli("-a", "p@ss/word", "INFO", "keyspace"))
        .contains("db3")
        .doesNotContain("db0");
    store.add(
        Node.of("tls").withAddress(tls.address(tlsPort)),
        Node.of("unix").withAddress("redis+unix://" + temp.resolve("redis.sock") + "?db=1"));
    assertThat(store.apply(Strategy.ring()).warnings()).isEmpty();
    assertHoldsTheModel();
    for (String untrusted :
        List.of(
            "rediss://127.0.0.1:" + tlsPort,
            tls.address(tlsPort).replace("127.0.0.1", "localhost"))) {
      assertThatThrownBy(() -> store.add(Node.of("x").withAddress(untrusted)))
          .hasMessageMatching(".*(certif|No name).*");
    }
  }

  @Test
  void aFullServerCanBeRelievedByAddingANode() {
    create(2000, node("a"));
    servers.get("a").cli("CONFIG", "SET", "maxmemory", "1");
    assertThatThrownBy(() -> store.put("more", bytes("v"))).hasMessageContaining("OOM");
    store.add(node("b"));
    assertHoldsTheModel();
  }

  @Test
  void aDownNodeFailsOnlyItsOwnKeysAndComesBackWithThem() {
    create(200, node("a", "--appendonly", "yes"), node("b"));
    store.add(node("c"));
    servers.get("a").process().kill();
    for (String key : model.keySet()) {
      if (store.placement().locate(key).name().equals("a")) {
        assertThatThrownBy(() -> store.get(key)).hasMessageContainingAll("node 'a'", "unreachable");
      } else {
        assertThat(store.get(key)).isPresent();
      }
    }
    servers.get("a").process().restart();
    Await.until("it has loaded", () -> store.status().nodes().get(0).problem().isEmpty());
    assertHoldsTheModel();
  }

  @Test
  void aFrozenServerTimesOutEvenWhileALargeValueIsBeingWritten() {
    Node a = node("a");
    create(1, a.withAddress(a.address().orElseThrow() + "?timeout=1000"));
    servers.get("a").process().freeze();
    assertThatThrownBy(() -> store.put("k", new byte[32 << 20]))
        .hasMessageContaining("did not answer within 1000 ms");
    servers.get("a").process().wake();
    assertThat(store.get("key:0")).isPresent();
  }

  @Test
  void afterAFailoverTheNewAddressMovesNothing() {
    create(300, node("a"), node("b"));
    servers.get("a").cli("CONFIG", "SET", "repl-diskless-sync-delay", "0");
    Node replica =
        Node.of("a")
            .withAddress(
                node("replica", "--replicaof", "127.0.0.1", "" + servers.get("a").port())
                    .address()
                    .orElseThrow());
    Await.until(
        "it is in sync",
        () -> servers.get("replica").cli("INFO").contains("master_link_status:up"));
    List<Node> wanted = List.of(replica, Node.of("b"));
    assertThatThrownBy(() -> store.change(p -> p.withNodes(wanted), ChangeOptions.defaults()))
        .hasMessageContaining("read-only replica");
    Node blank = Node.of("a").withAddress(node("blank").address().orElseThrow());
    assertThatThrownBy(
            () ->
                store.change(
                    p -> p.withNodes(List.of(blank, Node.of("b"))), ChangeOptions.defaults()))
        .hasMessageContaining("does not hold that node's data");
    servers.get("a").process().kill();
    servers.get("replica").cli("REPLICAOF", "NO", "ONE");
    try (Store other = Store.open(location())) {
      assertThat(other.change(p -> p.withNodes(wanted), ChangeOptions.defaults()).movedKeys())
          .isZero();
    }
    assertHoldsTheModel();
  }

  @Test
  void aServerThatLostItsMarkerIsMarkedAgain() {
    create(1, node("a"));
    servers.get("a").process().restart();
    assertThat(store.get("key:0")).isEmpty();
    assertThat(servers.get("a").cli("HGET", Reserved.MARKER, "node")).isEqualTo("a");
  }

  @Test
  void aScanAcrossWholeChangesMissesNoKey() {
    create(5000, node("a"), node("b"));
    Set<String> seen = new HashSet<>();
    int read = 0;
    for (Iterator<Entry> scan = store.scan().iterator(); scan.hasNext(); read++) {
      seen.add(new String(scan.next().key(), StandardCharsets.UTF_8));
      if (read == 700) {
        addHalfway(node("c"));
      } else if (read == 3500) {
        store.resume();
      }
    }
    assertThat(seen).isEqualTo(model.keySet());
  }
}
