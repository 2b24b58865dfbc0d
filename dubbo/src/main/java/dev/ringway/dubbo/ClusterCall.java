package dev.ringway.dubbo;

import dev.ringway.internal.balancing.OpenCalls;
import java.util.List;
import org.apache.dubbo.rpc.Invocation;
import org.apache.dubbo.rpc.Invoker;
import org.apache.dubbo.rpc.cluster.Directory;
import org.apache.dubbo.rpc.cluster.router.state.BitList;
import org.jspecify.annotations.Nullable;

/** One call with all its retries, as {@link RingwayClusterFilter} describes it to the balancer. */
final class ClusterCall {
  private final Directory<?> directory;
  private final @Nullable List<?> listingAtStart;
  private volatile @Nullable OpenCalls countedIn;
  private volatile boolean ended;

  private ClusterCall(Directory<?> directory) {
    this.directory = directory;
    this.listingAtStart = listing(directory);
  }

  static void begin(Invocation invocation, Directory<?> directory) {
    invocation.put(ClusterCall.class, new ClusterCall(directory));
  }

  /** Returns the call, or null if the filter did not see it. */
  static @Nullable ClusterCall of(Invocation invocation) {
    return invocation.get(ClusterCall.class) instanceof ClusterCall call ? call : null;
  }

  /**
   * Returns an object that stands for these providers for as long as they stay the same, or null.
   *
   * <p>Dubbo hands a balancer a new list for every call, and comparing it with the last takes time
   * in proportion to its length. But it is a view of the directory's own list, which is replaced
   * whole at each change. If that was not replaced during this call, and routing has taken nothing
   * out, then the two are the same.
   */
  @Nullable Object listingOf(List<? extends Invoker<?>> providers) {
    List<?> now = listing(directory);
    boolean whole =
        now != null
            && now == listingAtStart
            && now.size() == providers.size()
            && now.get(0) == providers.get(0);
    return whole ? now : null;
  }

  /** Returns whether the call can be counted. One that is retried after its end cannot. */
  boolean countIn(OpenCalls calls) {
    countedIn = calls;
    return !ended;
  }

  void end() {
    ended = true;
    OpenCalls calls = countedIn;
    if (calls != null) {
      calls.end(this);
    }
  }

  private static @Nullable List<?> listing(Directory<?> directory) {
    return directory.getAllInvokers() instanceof BitList<?> all && !all.hasMoreElementInTailList()
        ? all.getOriginList()
        : null;
  }
}
