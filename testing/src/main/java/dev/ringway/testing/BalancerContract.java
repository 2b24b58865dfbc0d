package dev.ringway.testing;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** What every framework's balancer must do, tried with three real servers and a real client. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
public abstract class BalancerContract {
  /** How long a client waits for a call that is to time out. */
  protected static final Duration IMPATIENT = Duration.ofMillis(100);

  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();
  private static final int KEYS = 60;

  private final List<Integer> ports = new ArrayList<>();
  private final Map<Integer, Runnable> stops = new HashMap<>();
  private final Queue<Integer> held = new ConcurrentLinkedQueue<>();
  private volatile CountDownLatch gate = new CountDownLatch(1);

  /** What a call asks of its server. */
  public enum Order {
    /** Answer at once. */
    ANSWER,
    /** Answer when the test says so. */
    HOLD,
    /** Hold, while the client gives up after {@link #IMPATIENT}. */
    OUTLAST,
    /** Answer with an error. */
    FAIL
  }

  /** A client that uses the balancer. */
  public interface Client extends AutoCloseable {
    /** Makes a call, and returns the port of the server that answered, or throws. */
    int call(@Nullable String key, Order order);

    /** Reports these servers as discovery would. */
    void discover(List<Integer> ports);

    @Override
    void close();
  }

  /** Starts a server on loopback that answers by {@link #obey}, and returns what stops it. */
  protected abstract Runnable serve(int port);

  /** Returns a client of these servers, with settings such as {@code epsilon}. */
  protected abstract Client connect(List<Integer> ports, Map<String, String> settings);

  /** Does a server's work for one call, and returns the answer. */
  protected final int obey(int port, Order order) {
    if (order == Order.FAIL) {
      throw new IllegalStateException("told to fail");
    }
    if (order != Order.ANSWER) {
      CountDownLatch opened = gate;
      held.add(port);
      try {
        assertTrue(opened.await(90, SECONDS));
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }
    return port;
  }

  protected final List<Integer> ports() {
    return List.copyOf(ports);
  }

  protected final void stop(int port) {
    Objects.requireNonNull(stops.remove(port)).run();
  }

  @BeforeAll
  final void startServers() {
    while (ports.size() < 3) {
      int port = ServerProcess.freePort();
      stops.put(port, serve(port));
      ports.add(port);
    }
  }

  @AfterEach
  final void restoreServers() {
    release();
    ports.forEach(port -> stops.computeIfAbsent(port, this::serve));
  }

  @AfterAll
  final void stopServers() {
    stops.values().forEach(Runnable::run);
  }

  @Test
  final void aKeySticksToOneServerWhicheverClientSendsIt() {
    Map<String, String> maglev = Map.of("strategy", "maglev");
    try (Client one = connect(ports(), maglev);
        Client other = connect(reversed(), maglev)) {
      List<Integer> owners = owners(one);

      assertEquals(Set.copyOf(ports), Set.copyOf(owners));
      assertEquals(owners, owners(one));
      assertEquals(owners, owners(other));
    }
  }

  @Test
  final void aServerThatStopsShedsOnlyItsOwnKeysAndGetsThemBack() {
    try (Client client = connect(ports(), Map.of())) {
      List<Integer> owners = owners(client);
      int stopped = owners.get(0);

      stop(stopped);
      Await.until("its keys are served", () -> answer(client) > 0);
      List<Integer> standIns = owners(client);

      for (int key = 0; key < KEYS; key++) {
        if (owners.get(key) == stopped) {
          assertNotEquals(stopped, standIns.get(key));
        } else {
          assertEquals(owners.get(key), standIns.get(key));
        }
      }
      assertEquals(standIns, owners(client));

      restoreServers();
      Await.until("it has its keys back", () -> answer(client) == stopped);
      assertEquals(owners, owners(client));
    }
  }

  /** A ring of this many points takes megabytes, so memory shows whether one was built. */
  @Test
  final void aReorderedListRebuildsNothingAndAShorterOneTakesEffect() {
    try (Client client = connect(ports(), Map.of("points", "200000"))) {
      List<Integer> owners = owners(client);

      // The first report loads classes, which takes memory too.
      bytesToDiscover(client, ports());
      long reordering = bytesToDiscover(client, reversed());
      assertEquals(owners, owners(client));
      long shortening = bytesToDiscover(client, ports().subList(0, 2));

      assertEquals(Set.copyOf(ports.subList(0, 2)), Set.copyOf(owners(client)));
      assertTrue(
          reordering < shortening / 4, reordering + " bytes, and " + shortening + " to build");
    }
  }

  @Test
  final void callsWithoutAKeyAreSpreadEvenly() {
    try (Client client = connect(ports(), Map.of())) {
      // Keys wait for their servers, so after this the client is connected to all three.
      owners(client);

      List<Integer> answers =
          Stream.generate(() -> client.call(null, Order.ANSWER)).limit(90).toList();

      for (int port : ports) {
        assertEquals(30, Collections.frequency(answers, port), 3);
      }
    }
  }

  @Test
  final void aHotKeySwampsItsOwnerUnlessLoadsAreBounded() {
    assertEquals(List.of(0, 0, 12), loadsOfAHotKey(Map.of()));
    // The cap is ceil(1.25 × 12 / 3).
    assertEquals(List.of(2, 5, 5), loadsOfAHotKey(Map.of("epsilon", "0.25")));
  }

  /** With no slack, one lease left open is enough to send the next call elsewhere. */
  @Test
  final void aLeaseEndsWithItsCallHoweverThatEnds() {
    assertLeasesEnd(connect(ports(), Map.of("epsilon", "0")));
  }

  /** Takes a client whose epsilon is 0, and closes it. */
  protected final void assertLeasesEnd(Client client) {
    try (client) {
      List<Integer> owners = owners(client);
      int owner = owners.get(0);

      CompletableFuture<Integer> open = hold(client);
      assertNotEquals(owner, answer(client));
      release();
      assertEquals(owner, open.join());
      assertEquals(owner, answerSoon(client, owner));

      for (Order ending : List.of(Order.FAIL, Order.OUTLAST)) {
        assertThrows(RuntimeException.class, () -> client.call("key 0", ending));
        assertEquals(owner, answerSoon(client, owner), ending.name());
        // A retry could have left its lease on another server, whose keys would then stray.
        assertEquals(owners, owners(client), ending.name());
      }
    }
  }

  private List<Integer> loadsOfAHotKey(Map<String, String> settings) {
    try (Client client = connect(ports(), settings)) {
      owners(client);
      List<CompletableFuture<Integer>> open =
          Stream.generate(() -> hold(client)).limit(12).toList();
      release();
      List<Integer> answers = open.stream().map(CompletableFuture::join).toList();
      return ports.stream().map(port -> Collections.frequency(answers, port)).sorted().toList();
    }
  }

  /** Returns a call for the first key, once a server holds it. */
  private CompletableFuture<Integer> hold(Client client) {
    int before = held.size();
    CompletableFuture<Integer> call =
        CompletableFuture.supplyAsync(
            () -> client.call("key 0", Order.HOLD), task -> new Thread(task).start());
    Await.until("the call is held", () -> held.size() > before || call.isDone());
    return call;
  }

  protected final void awaitHeld(int calls) {
    Await.until("the calls are held", () -> held.size() >= calls);
  }

  /** Lets the servers answer the calls that they hold. */
  protected final void release() {
    held.clear();
    CountDownLatch closed = gate;
    gate = new CountDownLatch(1);
    closed.countDown();
  }

  private List<Integer> reversed() {
    return List.of(ports.get(2), ports.get(1), ports.get(0));
  }

  private static long bytesToDiscover(Client client, List<Integer> ports) {
    long before = THREADS.getCurrentThreadAllocatedBytes();
    client.discover(ports);
    client.call("key 0", Order.ANSWER);
    return THREADS.getCurrentThreadAllocatedBytes() - before;
  }

  /** Returns the port that answers for each of some keys. */
  protected static List<Integer> owners(Client client) {
    return IntStream.range(0, KEYS).mapToObj(i -> client.call("key " + i, Order.ANSWER)).toList();
  }

  /** Returns the port that answers for the first key, or 0 if the call fails. */
  private static int answer(Client client) {
    try {
      return client.call("key 0", Order.ANSWER);
    } catch (RuntimeException e) {
      return 0;
    }
  }

  /**
   * Allows a few tries, since a caller may hear of a timeout just before the balancer does. Many
   * would hide a leak, which the balancer mends at the next garbage collection.
   */
  private static int answerSoon(Client client, int expected) {
    int answer = answer(client);
    for (int tries = 0; tries < 10 && answer != expected; tries++) {
      Await.pause(Duration.ofMillis(200));
      answer = answer(client);
    }
    return answer;
  }
}
