package dev.ringway.benchmarks.balancers;

import dev.ringway.dubbo.RingwayClusterFilter;
import java.util.ArrayList;
import java.util.List;
import org.apache.dubbo.common.URL;
import org.apache.dubbo.rpc.AppResponse;
import org.apache.dubbo.rpc.Invocation;
import org.apache.dubbo.rpc.Invoker;
import org.apache.dubbo.rpc.Result;
import org.apache.dubbo.rpc.RpcInvocation;
import org.apache.dubbo.rpc.cluster.LoadBalance;
import org.apache.dubbo.rpc.cluster.directory.StaticDirectory;
import org.apache.dubbo.rpc.cluster.support.AbstractClusterInvoker;
import org.apache.dubbo.rpc.model.ApplicationModel;
import org.apache.dubbo.rpc.protocol.AbstractInvoker;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/**
 * A pick from the list that a real directory gives. Ringway's time includes its cluster filter. The
 * providers are only names, and are never called.
 */
@State(Scope.Thread)
public class DubboPick {
  @Param({"ringway", "consistenthash"})
  public String balancer;

  @Param({"10", "100", "1000"})
  public int servers;

  private final RingwayClusterFilter filter = new RingwayClusterFilter();
  private final String[] keys = new String[Main.KEYS];
  private final Object[] arguments = new Object[1];
  private final Invocation call =
      new RpcInvocation(
          null, "run", "service", "service", new Class<?>[] {String.class}, arguments);
  private Invoker<Runnable> cluster;
  private boolean filtered;
  private int next;

  @Setup
  public void list() {
    List<Invoker<Runnable>> providers = new ArrayList<>();
    for (int i = 0; i < servers; i++) {
      providers.add(new Provider(URL.valueOf("dubbo://host" + i + ".example:20880/service")));
    }
    for (int i = 0; i < keys.length; i++) {
      keys[i] = Main.key(i);
    }
    StaticDirectory<Runnable> directory = new StaticDirectory<>(providers);
    LoadBalance chosen =
        ApplicationModel.defaultModel()
            .getExtensionLoader(LoadBalance.class)
            .getExtension(balancer);
    List<Invoker<Runnable>> listed = directory.list(call);
    Result picked = new AppResponse();
    filtered = balancer.equals("ringway");
    cluster =
        new AbstractClusterInvoker<>(directory) {
          @Override
          public Result invoke(Invocation invocation) {
            return doInvoke(invocation, listed, chosen);
          }

          @Override
          protected Result doInvoke(
              Invocation invocation, List<Invoker<Runnable>> invokers, LoadBalance balance) {
            picked.setValue(balance.select(invokers, getUrl(), invocation));
            return picked;
          }
        };
  }

  @Benchmark
  public Object pick() {
    arguments[0] = keys[next++ & (Main.KEYS - 1)];
    if (!filtered) {
      return cluster.invoke(call).getValue();
    }
    Result result = filter.invoke(cluster, call);
    filter.onResponse(result, cluster, call);
    return result.getValue();
  }

  private static final class Provider extends AbstractInvoker<Runnable> {
    Provider(URL url) {
      super(Runnable.class, url);
    }

    @Override
    protected Result doInvoke(Invocation invocation) {
      throw new UnsupportedOperationException("only the pick is measured");
    }
  }
}
