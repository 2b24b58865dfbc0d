package dev.ringway.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;

/**
 * A bad network between clients and servers on loopback. What it holds back it keeps, even after
 * the sender has timed out and closed, and delivers in order once it is healed.
 *
 * <p>One thread does all the work, for any number of servers. Every method may be called from any
 * thread, and has taken effect when it returns.
 */
public final class Hop implements AutoCloseable {
  /** A direction of traffic. */
  public enum Way {
    REQUESTS,
    REPLIES
  }

  /** A selector cannot wait less than a millisecond, so short delays are slept in these slices. */
  private static final long SLICE_NANOS = 250_000;

  private record Trap(String text, Way way, Consumer<HopLink> action) {}

  private final Selector selector;
  private final Thread thread = new Thread(this::run, "hop");
  private final Queue<Runnable> orders = new ConcurrentLinkedQueue<>();
  private final ByteBuffer buffer = ByteBuffer.allocateDirect(256 << 10);
  private final Set<HopLink> links = new HashSet<>();
  private final Set<HopLink> busy = new HashSet<>();
  private final List<Trap> traps = new ArrayList<>();
  private final Set<Way> heldWhenNew = EnumSet.noneOf(Way.class);
  private final Map<Way, Long> delays = new EnumMap<>(Way.class);
  private final int port;
  private volatile boolean open = true;

  private Hop(int serverPort) throws IOException {
    selector = Selector.open();
    port = listen(serverPort);
    thread.setDaemon(true);
    thread.start();
  }

  /** Starts a hop before the server on this loopback port. */
  public static Hop before(int serverPort) {
    try {
      return new Hop(serverPort);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns the port that leads to the first server. */
  public int port() {
    return port;
  }

  /** Stands before one more server, with the same faults, and returns the port that leads to it. */
  public int alsoBefore(int serverPort) {
    return ask(() -> listen(serverPort));
  }

  /** Delays all that goes this way from now on, without limiting how much is under way. */
  public void delay(Way way, Duration time) {
    tell(() -> delays.put(way, time.toNanos()));
  }

  /** Holds back one direction of the connections that exist. New ones work. */
  public void holdExisting(Way way) {
    tell(() -> links.forEach(link -> link.hold(way)));
  }

  /** Holds back one direction of all connections, new ones too. */
  public void holdAll(Way way) {
    tell(
        () -> {
          heldWhenNew.add(way);
          links.forEach(link -> link.hold(way));
        });
  }

  /** Lets nothing through in either direction, and tells nobody. */
  public void partition() {
    holdAll(Way.REQUESTS);
    holdAll(Way.REPLIES);
  }

  /** Loses all further replies on the connections that exist. Their requests still arrive. */
  public void dropReplies() {
    tell(() -> links.forEach(HopLink::dropReplies));
  }

  /** Resets the connections that exist, at both ends. What they held is lost. */
  public void reset() {
    tell(() -> links.forEach(HopLink::reset));
  }

  /**
   * Holds back the next request that contains this text, and all that follows on its connection.
   * The text must arrive in one piece, as a short command does.
   *
   * @return completed when that has happened
   */
  public CompletableFuture<Void> holdRequest(String text) {
    return trap(text, Way.REQUESTS, link -> link.hold(Way.REQUESTS));
  }

  /** Delivers the next request that contains this text, and loses its reply and all later ones. */
  public CompletableFuture<Void> dropReplyTo(String text) {
    return trap(text, Way.REQUESTS, HopLink::dropReplies);
  }

  /** Holds back the next reply that contains this text, and all that follows on its connection. */
  public CompletableFuture<Void> holdReply(String text) {
    return trap(text, Way.REPLIES, link -> link.hold(Way.REPLIES));
  }

  /** Lets new connections work again, and goes on holding what the existing ones hold. */
  public void admitNew() {
    tell(heldWhenNew::clear);
  }

  /**
   * Delivers all that was held back, and ends every fault but the delay. A connection that has lost
   * a reply is reset, since it could only give wrong answers.
   */
  public void heal() {
    tell(
        () -> {
          heldWhenNew.clear();
          traps.clear();
          links.forEach(HopLink::heal);
        });
  }

  /** Returns how many bytes have been taken in and not yet passed on. */
  public long heldBytes() {
    return ask(() -> links.stream().mapToLong(HopLink::queued).sum());
  }

  @Override
  public void close() {
    open = false;
    selector.wakeup();
    Await.until("the hop has stopped", () -> !thread.isAlive());
  }

  private CompletableFuture<Void> trap(String text, Way way, Consumer<HopLink> action) {
    CompletableFuture<Void> sprung = new CompletableFuture<>();
    tell(() -> traps.add(new Trap(text, way, action.andThen(link -> sprung.complete(null)))));
    return sprung;
  }

  private void tell(Runnable order) {
    ask(
        () -> {
          order.run();
          return busy.addAll(links);
        });
  }

  private <T> T ask(Callable<T> question) {
    FutureTask<T> task = new FutureTask<>(question);
    orders.add(task);
    selector.wakeup();
    try {
      return task.get(1, TimeUnit.MINUTES);
    } catch (ExecutionException | TimeoutException e) {
      throw new IllegalStateException("the hop has failed or is closed", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(e);
    }
  }

  private int listen(int serverPort) throws IOException {
    int free = ServerProcess.freePort();
    ServerSocketChannel listener = ServerSocketChannel.open();
    listener.bind(loopback(free), 1024).configureBlocking(false);
    listener.register(selector, SelectionKey.OP_ACCEPT, loopback(serverPort));
    return free;
  }

  private static InetSocketAddress loopback(int port) {
    return new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
  }

  private void run() {
    try (selector) {
      while (open) {
        for (Runnable order = orders.poll(); order != null; order = orders.poll()) {
          order.run();
        }
        long wait = deliver();
        if (wait < 2_000_000) {
          LockSupport.parkNanos(Math.min(wait, SLICE_NANOS));
          selector.selectNow(this::ready);
        } else if (orders.isEmpty()) {
          selector.select(this::ready, Math.min(wait / 1_000_000 - 1, 1000));
        }
      }
      links.forEach(HopLink::reset);
      for (SelectionKey key : selector.keys()) {
        key.channel().close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Passes on what is due, and returns the nanoseconds until more will be. */
  private long deliver() {
    long wait = Long.MAX_VALUE;
    for (var each = busy.iterator(); each.hasNext(); ) {
      HopLink link = each.next();
      long next = link.deliver(System.nanoTime());
      wait = Math.min(wait, next);
      if (next == Long.MAX_VALUE) {
        each.remove();
      }
      if (link.isOver()) {
        links.remove(link);
      }
    }
    return wait;
  }

  private void ready(SelectionKey key) {
    if (key.attachment() instanceof HopLink link) {
      link.ready(key, buffer, this::arrived);
      busy.add(link);
      return;
    }
    try {
      SocketChannel client = ((ServerSocketChannel) key.channel()).accept();
      if (client != null) {
        HopLink link = new HopLink(selector, client, (InetSocketAddress) key.attachment());
        heldWhenNew.forEach(link::hold);
        links.add(link);
        busy.add(link);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private long arrived(HopLink link, Way way, byte[] bytes) {
    for (Trap trap : traps) {
      if (trap.way == way && new String(bytes, ISO_8859_1).contains(trap.text)) {
        traps.remove(trap);
        trap.action.accept(link);
        break;
      }
    }
    return System.nanoTime() + delays.getOrDefault(way, 0L);
  }
}
