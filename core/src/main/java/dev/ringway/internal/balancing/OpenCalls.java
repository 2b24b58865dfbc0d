package dev.ringway.internal.balancing;

import dev.ringway.internal.LoadCounts;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The calls in progress on each server. Thread-safe; hold its monitor to make several steps one.
 *
 * <p>A call is any object that the framework keeps for as long as the call runs, known by its
 * identity. Each framework has a rare path on which it drops a call without a word, and a count
 * that only ever rose would end by shutting a server out. So calls are held weakly, and one that is
 * collected has ended.
 */
public final class OpenCalls {
  private final LoadCounts counts = new LoadCounts();
  private final Map<Call, String> servers = new HashMap<>();
  private final ReferenceQueue<Object> dropped = new ReferenceQueue<>();

  private static final class Call extends WeakReference<Object> {
    private final int hash;

    Call(Object call, @Nullable ReferenceQueue<Object> queue) {
      super(call, queue);
      this.hash = System.identityHashCode(call);
    }

    @Override
    public boolean equals(@Nullable Object other) {
      Object call = get();
      return this == other || (call != null && other instanceof Call that && that.refersTo(call));
    }

    @Override
    public int hashCode() {
      return hash;
    }
  }

  /** Counts a call on a server, and no longer on any that it was tried on before. */
  public synchronized void begin(Object call, String server) {
    end(call);
    servers.put(new Call(call, dropped), server);
    counts.add(server);
  }

  /** Stops counting a call, if it is counted. */
  public synchronized void end(Object call) {
    forget(new Call(call, null));
    forgetDropped();
  }

  /** Returns the calls of each server that has any. */
  public synchronized Map<String, Integer> loads() {
    forgetDropped();
    return counts.copy();
  }

  synchronized boolean hasRoom(String server, double share, double epsilon) {
    return counts.hasRoom(server, share, epsilon);
  }

  synchronized void forgetDropped() {
    for (Reference<?> gone = dropped.poll(); gone != null; gone = dropped.poll()) {
      forget((Call) gone);
    }
  }

  private void forget(Call call) {
    String server = servers.remove(call);
    if (server != null) {
      counts.remove(server);
    }
  }
}
