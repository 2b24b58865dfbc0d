package dev.ringway.dubbo;

import org.apache.dubbo.common.constants.CommonConstants;
import org.apache.dubbo.common.extension.Activate;
import org.apache.dubbo.rpc.BaseFilter;
import org.apache.dubbo.rpc.Invocation;
import org.apache.dubbo.rpc.Invoker;
import org.apache.dubbo.rpc.Result;
import org.apache.dubbo.rpc.cluster.ClusterInvoker;
import org.apache.dubbo.rpc.cluster.filter.ClusterFilter;

/**
 * Tells {@link RingwayLoadBalance} what Dubbo does not: which directory a call's providers come
 * from, and when the call ends. Dubbo applies it by itself, and it changes no call.
 */
@Activate(group = CommonConstants.CONSUMER, order = Integer.MAX_VALUE)
public final class RingwayClusterFilter implements ClusterFilter, BaseFilter.Listener {
  /** Called by Dubbo's extension loader. */
  public RingwayClusterFilter() {}

  @Override
  public Result invoke(Invoker<?> next, Invocation invocation) {
    if (next instanceof ClusterInvoker<?> cluster) {
      ClusterCall.begin(invocation, cluster.getDirectory());
    }
    return next.invoke(invocation);
  }

  @Override
  public void onResponse(Result result, Invoker<?> invoker, Invocation invocation) {
    end(invocation);
  }

  @Override
  public void onError(Throwable error, Invoker<?> invoker, Invocation invocation) {
    end(invocation);
  }

  private static void end(Invocation invocation) {
    ClusterCall call = ClusterCall.of(invocation);
    if (call != null) {
      call.end();
    }
  }
}
