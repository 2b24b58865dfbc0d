package dev.ringway.zookeeper;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringway.Node;
import dev.ringway.store.Store;
import dev.ringway.store.StoreException;
import dev.ringway.store.StoreOptions;
import dev.ringway.store.spi.Registry;
import dev.ringway.testing.Await;
import dev.ringway.testing.ZooKeeperServer;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.curator.framework.CuratorFramework;
import org.apache.curator.framework.CuratorFrameworkFactory;
import org.apache.curator.retry.RetryOneTime;
import org.apache.zookeeper.KeeperException;
import org.apache.zookeeper.ZooDefs;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ZooKeeperRegistryTest {
  private static final StoreOptions BRISK =
      StoreOptions.defaults().withLease(Duration.ofSeconds(2)).withTimeout(Duration.ofSeconds(4));
  private static final byte[] VALUE = "value".getBytes(UTF_8);

  private final ZooKeeperServer zooKeeper = new ZooKeeperServer();
  private final String location = zooKeeper.location("/apps/cache");
  @TempDir Path temp;

  @AfterEach
  void stop() {
    zooKeeper.close();
  }

  @Test
  void onlyOneOfTwoWritersOfTheSameStateSucceeds() {
    try (Registry one = registry();
        Registry two = registry()) {
      assertThat(one.read()).isEmpty();
      assertThat(one.create("first")).isTrue();
      assertThat(two.create("other")).isFalse();
      Registry.Document seen = two.read().orElseThrow();
      assertThat(one.replace(seen, "second")).isTrue();
      assertThat(two.replace(seen, "lost")).isFalse();
      assertThat(two.read().orElseThrow().text()).isEqualTo("second");
      assertThatThrownBy(() -> one.create("x".repeat(1_000_001)))
          .hasMessageContaining("fewer nodes or slots");
      one.join("one", () -> {});
      one.acknowledge(7);
      assertThat(two.members()).isEqualTo(Map.of("one", 7L));
    }
  }

  @Test
  void whileZooKeeperIsDownAStableClusterServesAndRefusesChanges() {
    Store.create(location, List.of(node("a"))).close();
    try (Store operator = Store.open(location, BRISK);
        Store member = Store.open(location, BRISK)) {
      zooKeeper.stop();
      assertThatThrownBy(() -> operator.add(node("b"))).hasMessageContaining("unreachable");
      for (int i = 0; i < 50; i++) {
        member.put("key:" + i, VALUE);
      }
      zooKeeper.restart();
      Await.until("both hold leases again", () -> members(operator) == 2);
      assertThat(operator.add(node("b")).movedKeys()).isPositive();
      assertThat(member.scan()).hasSize(50);
      assertThat(member.placement().nodes()).hasSize(2);
    }
  }

  @Test
  void aClusterMadeWithCredentialsIsClosedToOthers() {
    String secured = location.replace("zk://", "zk://ops:hunter2@");
    try (Store store = Store.create(secured, List.of(node("a")))) {
      store.add(node("b"));
      assertThat(store.status().members()).isEqualTo(1);
    }
    for (String intruder : List.of(location, secured.replace("hunter2", "hunter3"))) {
      assertThatThrownBy(() -> Store.open(intruder))
          .hasMessageContaining("denies access")
          .hasMessageNotContaining("hunter");
    }
    String hosts = URI.create(location).getAuthority();
    try (CuratorFramework stranger =
        CuratorFrameworkFactory.newClient(hosts, new RetryOneTime(100))) {
      stranger.start();
      assertThatThrownBy(() -> stranger.delete().forPath("/apps/cache/state"))
          .isInstanceOf(KeeperException.NoAuthException.class);
    }
    assertThatThrownBy(() -> Store.open(secured + "-typo"))
        .hasMessageContaining("no cluster")
        .hasMessageNotContaining("hunter");
  }

  @Test
  void aMemberWithCredentialsOnAnOpenClusterIsSeenByThoseWithout() {
    try (Store open = Store.create(location, List.of(node("a")));
        Store known = Store.open(location.replace("zk://", "zk://ops:hunter2@"))) {
      assertThat(open.status().members()).isEqualTo(2);
      open.add(node("b"));
      assertThat(known.status().nodes()).hasSize(2);
    }
    try (Registry open = registry();
        Registry known =
            new ZooKeeperRegistryProvider()
                .open(location.replace("zk://", "zk://ops:hunter2@"), BRISK)) {
      known.join("known", () -> {});
      known.acknowledge(7);
      assertThat(open.members()).containsEntry("known", 7L);
    }
  }

  @Test
  void aLeaseThatCannotBeReadCountsAsAMemberThatHasAcknowledgedNothing() throws Exception {
    try (Registry registry = registry();
        CuratorFramework other =
            CuratorFrameworkFactory.builder()
                .connectString(URI.create(location).getAuthority())
                .retryPolicy(new RetryOneTime(100))
                .authorization("digest", "ops:hunter2".getBytes(UTF_8))
                .build()) {
      registry.create("state");
      other.start();
      other
          .create()
          .withACL(ZooDefs.Ids.CREATOR_ALL_ACL)
          .forPath("/apps/cache/state/closed", "7".getBytes(UTF_8));
      assertThat(registry.members()).isEqualTo(Map.of("closed", 0L));
    }
  }

  @Test
  void aNodeNeedsAnAddress() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Store.create(location, List.of(Node.of("a"))))
        .withMessageContaining("needs an address");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "zk://",
        "zk://host:2181",
        "zk://host:2181/",
        "zk://u:hunter2@host:x/path",
        "zk:///path"
      })
  void aMalformedLocationIsRefused(String malformed) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Store.open(malformed))
        .withMessageContaining("HOST:PORT")
        .withMessageNotContaining("hunter2");
  }

  private static int members(Store store) {
    try {
      return store.status().members();
    } catch (StoreException e) {
      return 0;
    }
  }

  private Registry registry() {
    return new ZooKeeperRegistryProvider().open(location, StoreOptions.defaults());
  }

  private Node node(String name) {
    return Node.of(name).withAddress("jdbc:sqlite:" + temp.resolve(name + ".db"));
  }
}
