package dev.ringway.redis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.ringway.Node;
import dev.ringway.store.Store;
import dev.ringway.store.member.Backends;
import dev.ringway.store.spi.Registry;
import dev.ringway.testing.ServerProcess;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Changes that cannot work are refused at the check step, with nothing changed. */
class RefusalTest extends RedisCluster {
  @Test
  void whereKeysArePulledATargetThatRejectsTheSourcesPayloadsIsRefused() {
    create(100, node("a", PullTest.NO_TRACKING));
    assertRefused(node("b", "--rename-command", "RESTORE", ""), "cannot send keys", "RESTORE");
    assertThat(ServerCheck.explain("ERR DUMP payload version or checksum are wrong"))
        .contains("versions are incompatible");
  }

  @Test
  void aLiveMemberOfTheFirstReleaseIsNamed() {
    create(100, node("a"));
    try (Registry old =
        Backends.at(location(), OPTIONS.withLease(Duration.ofMinutes(1))).registry().get()) {
      old.join("0123456789abcdef", () -> {});
      assertRefused(node("b"), "member 0123456789abcdef runs an older release");
    }
  }

  @Test
  void oneBigKeyInTheSampleIsNoReasonToRefuse() {
    create(20_000, node("a"));
    for (int i = 0; i < 100; i++) {
      model.put("large:" + i, "x".repeat(i % 20 == 0 ? 2_000_000 : 1));
      store.put("large:" + i, bytes(model.get("large:" + i)));
    }
    moveAllTo(node("b", "--maxmemory", "30mb"), () -> {});
    assertHoldsTheModel();
  }

  @Test
  void aTargetWithTooLittleMemoryIsRefusedEvenIfItWouldEvict() {
    create(100, node("a"));
    for (int i = 0; i < 40; i++) {
      model.put("large:" + i, "x".repeat(500_000));
      store.put("large:" + i, bytes(model.get("large:" + i)));
    }
    assertRefused(
        node("b", "--maxmemory", "4mb", "--maxmemory-policy", "allkeys-lru"), "too little memory");
  }

  @Test
  void replicasClustersAndServersWithoutTheFencesCommandsAreRefused() {
    create(100, node("a"));
    assertRefused(
        node("b", "--replicaof", "127.0.0.1", "" + servers.get("a").port()), "read-only replica");
    assertRefused(
        node("c", "--cluster-enabled", "yes", "--cluster-port", "" + ServerProcess.freePort()),
        "cluster");
    assertRefused(
        node("d", "--user", "default", "on", "nopass", "~*", "+@all", "-client|kill"),
        "NOPERM",
        "kill");
    assertRefused(node("e", "--rename-command", "EVAL", ""), "EVAL");
  }

  @Test
  void aServerListedTwiceOrOwnedByAnotherClusterIsRefused() {
    create(100, node("a"));
    assertRefused(
        Node.of("b").withAddress("redis://localhost:" + servers.get("a").port() + "/1"),
        "same server");
    Node taken = node("c");
    Store.create(temp.resolve("other").toString(), List.of(taken)).close();
    assertRefused(taken, "another cluster");
    servers.get("c").cli("HSET", Reserved.MARKER, "format", "2");
    assertRefused(taken, "upgrade");
  }

  @Test
  void aTargetWithKeysThatWouldSurfaceIsRefused() {
    create(100, node("a"));
    Node b = node("b");
    servers.get("b").cli("EVAL", "for i = 1, 20 do redis.call('SET', 'key:' .. i, 'old') end", "0");
    assertRefused(b, "stray keys", "empty that server");
    assertThat(servers.get("b").cli("DBSIZE")).isEqualTo("20");
  }

  @Test
  void anotherKindOfShardADeadServerAndAWrongPasswordAreRefused() {
    create(100, node("a"));
    assertRefused(Node.of("b"), "kinds of shard");
    Node dead = node("c");
    servers.get("c").process().kill();
    assertRefused(dead, "unreachable");
    node("d", "--requirepass", "right");
    assertRefused(
        Node.of("d").withAddress("redis://:hunter2@127.0.0.1:" + servers.get("d").port()),
        "WRONGPASS");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "redis://",
        "redis://:hunter2@",
        "redis://:hunter2@h:70000",
        "redis://:hunter2@h/x",
        "redis://h?password=hunter2",
        "redis://h?ca=f",
        "rediss://h?cert=f"
      })
  void aMalformedAddressIsRefusedWithoutItsPassword(String address) {
    assertThatThrownBy(() -> new RedisAddress(Node.of("a").withAddress(address)))
        .hasMessageContaining("no valid Redis address")
        .hasMessageNotContaining("hunter2");
  }

  private void assertRefused(Node node, String... reasons) {
    Throwable refusal = catchThrowable(() -> store.add(node));
    assertThat(refusal).hasMessageContainingAll(reasons);
    StringWriter trace = new StringWriter();
    refusal.printStackTrace(new PrintWriter(trace));
    assertThat(trace.toString()).doesNotContain("hunter2");
    assertThat(store.status().epoch()).isEqualTo(1);
    assertThat(servers.get("a").cli("KEYS", "__ringway__*")).isEqualTo(Reserved.MARKER);
    assertHoldsTheModel();
  }
}
