package dev.ringway.zookeeper;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringway.store.StoreException;
import dev.ringway.store.StoreOptions;
import dev.ringway.store.spi.Registry;
import dev.ringway.store.spi.Registry.Document;
import dev.ringway.testing.Await;
import dev.ringway.testing.Hop;
import dev.ringway.testing.Slow;
import dev.ringway.testing.ZooKeeperServer;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.curator.framework.CuratorFramework;
import org.apache.curator.framework.CuratorFrameworkFactory;
import org.apache.curator.retry.RetryOneTime;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Whatever became of a write, the next read that succeeds has the last word on it. */
@Slow
class UncertainWriteTest {
  private static final StoreOptions PATIENT =
      StoreOptions.defaults().withLease(Duration.ofSeconds(10)).withTimeout(Duration.ofSeconds(30));
  private static final StoreOptions BRISK =
      StoreOptions.defaults().withLease(Duration.ofSeconds(2)).withTimeout(Duration.ofSeconds(3));

  private final ZooKeeperServer zooKeeper = new ZooKeeperServer();
  private final Hop hop = Hop.before(zooKeeper.port());
  private final Registry direct = open(zooKeeper.port(), PATIENT);
  private Registry distant = open(hop.port(), PATIENT);

  @AfterEach
  void stop() {
    hop.heal();
    distant.close();
    direct.close();
    hop.close();
    zooKeeper.close();
  }

  @Test
  void aReplacementWhoseReplyIsLostIsShown() throws Exception {
    direct.create("first");
    Document first = settledRead().orElseThrow();
    loseTheReplyTo("second", () -> distant.replace(first, "second"));
    assertThat(settledRead().orElseThrow().text()).isEqualTo("second");
  }

  @Test
  void aCreationWhoseReplyIsLostIsShown() throws Exception {
    loseTheReplyTo("first", () -> distant.create("first"));
    assertThat(settledRead().orElseThrow().text()).isEqualTo("first");
  }

  /**
   * The server may outlive the client's patience with a session, and take the request later. Here
   * another client delivers the same request, so that the test need not win a race with its expiry.
   */
  @Test
  void aReplacementThatIsStillUnderWayCannotLandAfterAReadThatLacksIt() throws Exception {
    direct.create("first");
    Document first = settledRead().orElseThrow();
    holdUntilItFails("second", () -> distant.replace(first, "second"));
    assertThat(settledRead().orElseThrow().text()).isEqualTo("first");
    hop.heal();
    try (CuratorFramework late =
        CuratorFrameworkFactory.newClient("127.0.0.1:" + zooKeeper.port(), new RetryOneTime(100))) {
      late.start();
      assertThatThrownBy(
              () -> late.setData().withVersion((int) first.version()).forPath("/c/state"))
          .hasMessageContaining("BadVersion");
    }
    assertThat(direct.replace(first, "third")).as("a writer who read the same text").isTrue();
  }

  @Test
  void aCreationThatIsStillUnderWayIsCompletedByTheNextRead() throws Exception {
    holdUntilItFails("first", () -> distant.create("first"));
    assertThat(settledRead().map(Document::text)).contains("first");
  }

  @Test
  void aLeaseIsTakenAlthoughItsCreationIsRepeated() throws Exception {
    direct.create("first");
    // Only the request to create it has the node's ACL in it.
    CompletableFuture<Void> sent = hop.dropReplyTo("anyone");
    CompletableFuture<Void> joined = CompletableFuture.runAsync(() -> distant.join("m", () -> {}));
    sent.get(60, SECONDS);
    Await.until("the lease is there", () -> !direct.members().isEmpty());
    hop.reset();
    joined.get(60, SECONDS);
    distant.acknowledge(7);
    assertThat(direct.members()).isEqualTo(Map.of("m", 7L));
  }

  private void loseTheReplyTo(String text, Runnable write) throws Exception {
    CompletableFuture<Void> sent = hop.dropReplyTo(text);
    CompletableFuture<Void> written = CompletableFuture.runAsync(write);
    sent.get(60, SECONDS);
    Await.until("it is applied", () -> direct.read().map(Document::text).equals(Optional.of(text)));
    hop.reset();
    written.exceptionally(failure -> null).join();
  }

  private void holdUntilItFails(String text, Runnable write) throws Exception {
    distant.close();
    distant = open(hop.port(), BRISK);
    settledRead();
    CompletableFuture<Void> held = hop.holdRequest(text);
    CompletableFuture<Void> written = CompletableFuture.runAsync(write);
    held.get(60, SECONDS);
    hop.partition();
    assertThatThrownBy(written::join).hasCauseInstanceOf(StoreException.class);
    hop.admitNew();
  }

  private Optional<Document> settledRead() {
    AtomicReference<Optional<Document>> read = new AtomicReference<>();
    Await.until(
        "a read succeeds",
        () -> {
          try {
            read.set(distant.read());
            return true;
          } catch (StoreException e) {
            return false;
          }
        });
    return read.get();
  }

  private static Registry open(int port, StoreOptions options) {
    return new ZooKeeperRegistryProvider().open("zk://127.0.0.1:" + port + "/c", options);
  }
}
