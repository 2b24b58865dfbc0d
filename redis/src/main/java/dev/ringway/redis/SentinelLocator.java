package dev.ringway.redis;

import dev.ringway.redis.Sentinel.Belief;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Follows the primary that sentinels name. All are asked twice a second, each by itself, so one
 * that hangs delays nothing. The belief with the highest version wins, so a stale sentinel cannot
 * lead back to a deposed primary; and while none answers, the last belief stands.
 */
final class SentinelLocator implements Locator {
  private static final Duration INTERVAL = Duration.ofMillis(500);

  /** How long the first answer waits for others, which may be later ones. */
  private static final long GRACE_NANOS = Duration.ofMillis(300).toNanos();

  private final List<Sentinel> sentinels;
  private final Duration timeout;
  private final Runnable moved;
  private final Ticker ticker = new Ticker(INTERVAL, this::askAll);
  private final Set<Sentinel> asking = new HashSet<>();
  private final Map<Sentinel, Belief> beliefs = new HashMap<>();
  private final Map<Sentinel, String> problems = new HashMap<>();
  private @Nullable Belief accepted;
  private @Nullable Locator primary;
  private long firstHeardAt;
  private boolean located;
  private boolean doubted;
  private int promotable;

  /** Calls {@code moved} whenever there is another primary. */
  SentinelLocator(RedisAddress address, Duration timeout, Runnable moved) {
    this.sentinels =
        address.sentinels().stream().map(where -> new Sentinel(address, where)).toList();
    this.timeout = timeout;
    this.moved = moved;
  }

  @Override
  public Endpoint locate() throws IOException {
    ticker.start();
    return awaitPrimary().locate();
  }

  @Override
  public synchronized void doubt() {
    doubted = true;
    if (primary != null) {
      primary.doubt();
    }
  }

  @Override
  public synchronized int promotableReplicas() {
    return promotable;
  }

  @Override
  public void close() {
    ticker.close();
    sentinels.forEach(Sentinel::close);
  }

  private synchronized Locator awaitPrimary() throws IOException {
    long start = System.nanoTime();
    try {
      if (located && doubted) {
        askAgain();
      }
      while (!located) {
        long now = System.nanoTime();
        boolean allHeard = beliefs.size() + problems.size() == sentinels.size();
        located = accepted != null && (allHeard || now - firstHeardAt > GRACE_NANOS);
        if (accepted == null && (allHeard || now - start > timeout.toNanos())) {
          break;
        }
        if (!located) {
          TimeUnit.MILLISECONDS.timedWait(this, 20);
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted");
    }
    if (primary == null) {
      throw new IOException(
          "no sentinel names its primary (" + String.join("; ", problems.values()) + ")");
    }
    return primary;
  }

  /**
   * A primary that has failed may be back already, empty and deposed, so no connection is made to
   * it on the strength of what the sentinels said before.
   */
  private synchronized void askAgain() throws InterruptedException {
    long end = System.nanoTime() + GRACE_NANOS;
    askAll();
    for (long left = GRACE_NANOS; !asking.isEmpty() && left > 0; left = end - System.nanoTime()) {
      TimeUnit.NANOSECONDS.timedWait(this, left);
    }
    doubted = false;
  }

  private synchronized void askAll() {
    sentinels.stream().filter(asking::add).forEach(sentinel -> ticker.execute(() -> ask(sentinel)));
  }

  private void ask(Sentinel sentinel) {
    try {
      if (heard(sentinel, sentinel.ask())) {
        moved.run();
      }
    } catch (IOException | RuntimeException e) {
      failed(sentinel, String.valueOf(e.getMessage()));
    }
    if (ticker.closed()) {
      sentinel.close();
    }
  }

  /** Returns whether another primary has taken the place of one that was in use. */
  private synchronized boolean heard(Sentinel sentinel, Belief belief) {
    asking.remove(sentinel);
    problems.remove(sentinel);
    beliefs.put(sentinel, belief);
    notifyAll();
    Belief latest =
        beliefs.values().stream().max(Comparator.comparingLong(Belief::version)).orElseThrow();
    Belief previous = accepted;
    // Versions start again when the sentinels are set up anew, which takes all of them.
    boolean unanimous =
        beliefs.size() == sentinels.size()
            && beliefs.values().stream().allMatch(latest::namesSameServer);
    if (previous == null || latest.version() >= previous.version() || unanimous) {
      promotable =
          beliefs.values().stream()
              .filter(each -> each.version() == latest.version())
              .mapToInt(Belief::promotable)
              .max()
              .orElseThrow();
    }
    if (previous != null && latest.version() <= previous.version() && !unanimous) {
      return false;
    }
    firstHeardAt = previous == null ? System.nanoTime() : firstHeardAt;
    accepted = latest;
    if (previous != null && latest.namesSameServer(previous)) {
      return false;
    }
    primary = new NameLocator(latest.host(), latest.port(), moved);
    return located;
  }

  private synchronized void failed(Sentinel sentinel, String problem) {
    asking.remove(sentinel);
    beliefs.remove(sentinel);
    problems.put(sentinel, problem);
    notifyAll();
  }
}
