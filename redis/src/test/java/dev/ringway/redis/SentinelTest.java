package dev.ringway.redis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.ringway.Node;
import dev.ringway.store.Replication;
import dev.ringway.store.Store;
import dev.ringway.testing.Await;
import dev.ringway.testing.Certificates;
import dev.ringway.testing.Hop;
import dev.ringway.testing.Sentinels;
import dev.ringway.testing.ServerProcess;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** A node behind real sentinels follows its primary with no command from anyone. */
class SentinelTest extends RedisCluster {
  private Sentinels sentinels;

  @AfterEach
  void stopSentinels() {
    if (sentinels != null) {
      sentinels.close();
    }
  }

  @Test
  void aKilledPrimaryIsReplacedAndThenNoSentinelIsNeeded() {
    create(100, watched(3).withAddress(sentinels.address("a") + "/2"));
    assertThat(run("primary", "WAIT 1 9000")).isEqualTo("1");
    Replication before = store.replication().get("a");
    assertThat(before.server()).isEqualTo("127.0.0.1:" + servers.get("primary").port());
    assertThat(before.replicas()).singleElement().matches(Replication.Replica::online);
    Await.until(
        "the replica has all", () -> run("replica", "INFO keyspace").contains("db2:keys=101"));
    servers.get("primary").process().kill();
    Await.until(
        "it serves again",
        () -> catchThrowable(() -> store.put("key:0", bytes("value:0"))) == null);
    assertThat(store.replication().get("a").server()).endsWith(":" + servers.get("replica").port());
    assertThat(store.status().epoch()).isEqualTo(1);

    Await.until(
        "the last sentinel has heard of it",
        () ->
            sentinels
                .get(2)
                .cli("SENTINEL", "GET-MASTER-ADDR-BY-NAME", "a")
                .endsWith("\n" + servers.get("replica").port()));
    sentinels.get(0).process().freeze();
    sentinels.get(1).process().kill();
    try (Store another = Store.open(location())) {
      assertThat(another.get("key:1")).isPresent();
    }
    sentinels.get(2).process().kill();
    run("replica", "CLIENT KILL TYPE normal");
    assertHoldsTheModel();
  }

  @Test
  void aPrimaryThatComesBackEmptyWhileItsReplicaIsPromotedIsNoSourceOfAChange() {
    Node a = watched(1);
    // The member does not hear of the promotion, as if its sentinels were cut off.
    try (Hop news = Hop.before(sentinels.get(0).port())) {
      create(100, a.withAddress("redis+sentinel://127.0.0.1:" + news.port() + "/a?timeout=1000"));
      Await.until("the replica has all", () -> run("replica", "DBSIZE").equals("101"));
      store.close();
      store = Store.open(location(), OPTIONS.withTimeout(Duration.ofSeconds(1)));
      Runnable mishap =
          () -> {
            news.partition();
            sentinels.get(0).process().freeze();
            run("replica", "REPLICAOF NO ONE");
            servers.get("primary").process().restart();
            Await.pause(Duration.ofMillis(1800));
          };
      assertThatThrownBy(() -> moveAllTo(node("b"), mishap))
          .hasMessageContaining("only 0 of 1 replicas");
      assertThat(store.placement().node("a")).isPresent();
    }
  }

  @Test
  void aStaleSentinelIsNotBelievedEvenWhenItIsTheOnlyOneLeft() {
    Node node = watched(1);
    // It names a primary of its own, and never hears of the failover.
    node("stale");
    try (Sentinels stale = new Sentinels(1)) {
      stale.monitor("a", servers.get("stale"), 0);
      sentinels.failOver("a");
      String both =
          stale.address("a").replace("/a", "," + node.address().orElseThrow().split("//", 2)[1]);
      create(10, node.withAddress(both));
      assertThat(run("stale", "DBSIZE")).isEqualTo("0");
      sentinels.get(0).process().kill();
      Await.pause(Duration.ofMillis(1200));
      store.put("key:0", bytes("value:0"));
      assertThat(run("stale", "DBSIZE")).isEqualTo("0");
      assertHoldsTheModel();
    }
  }

  @Test
  void aMemberLeavesAPrimaryThatStillAnswersOnceAnotherIsPromoted() {
    create(10, watched(1));
    assertThat(run("primary", "WAIT 1 9000")).isEqualTo("1");
    // The sentinel cannot demote this one, as if it were cut off from it.
    run("primary", "ACL SETUSER default -replicaof -slaveof -config");
    sentinels.failOver("a");
    Await.until(
        "writes go to the new primary",
        () -> {
          return catchThrowable(() -> store.put("key:0", bytes("new"))) == null
              && run("replica", "GET key:0").equals("new");
        });
    store.put("key:1", bytes("new"));
    assertThat(run("primary", "INFO replication")).contains("role:master");
    assertThat(run("primary", "GET key:1")).isEqualTo("value:1");
  }

  @Test
  void sentinelsTakeTlsAndAPasswordOfTheirOwnThatNoErrorShows() {
    Certificates tls = Certificates.create(temp, "all");
    int serverPort = ServerProcess.freePort();
    int sentinelPort = ServerProcess.freePort();
    started.adopt(tls.startRedis(serverPort)).cli("CONFIG", "SET", "requirepass", "data");
    sentinels =
        new Sentinels(
            1,
            "requirepass hunter@2",
            "tls-port " + sentinelPort,
            "tls-replication yes",
            "tls-cert-file " + tls.cert(),
            "tls-key-file " + tls.key(),
            "tls-ca-cert-file " + tls.cert(),
            "sentinel monitor a 127.0.0.1 " + serverPort + " 1",
            "sentinel auth-pass a data");
    String address =
        tls.address(sentinelPort)
            .replace("rediss://", "rediss+sentinel://:data@")
            .replace("?", "/a?");
    for (String wrong : List.of("", "&sentinel-password=hunter3")) {
      assertThatThrownBy(
              () -> Store.create(location(), List.of(Node.of("a").withAddress(address + wrong))))
          .hasMessageContaining("no sentinel names its primary")
          .hasMessageNotContaining("hunter");
    }
    create(10, Node.of("a").withAddress(address + "&sentinel-password=hunter%402"));
    assertHoldsTheModel();
  }

  private Node watched(int count) {
    node("primary");
    node("replica");
    Sentinels.replicate(
        servers.get("primary"), servers.get("primary").port(), servers.get("replica"));
    sentinels = new Sentinels(count);
    return Node.of("a").withAddress(sentinels.monitor("a", servers.get("primary"), 1));
  }
}
