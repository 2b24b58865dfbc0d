package dev.ringway.peers;

import dev.ringway.Node;
import java.util.ArrayList;
import java.util.List;
import org.apache.dubbo.common.URL;
import org.apache.dubbo.rpc.Invocation;
import org.apache.dubbo.rpc.Invoker;
import org.apache.dubbo.rpc.Result;
import org.apache.dubbo.rpc.RpcInvocation;
import org.apache.dubbo.rpc.cluster.LoadBalance;
import org.apache.dubbo.rpc.cluster.loadbalance.ConsistentHashLoadBalance;

/** Dubbo's {@link ConsistentHashLoadBalance}, with the key as the call's first argument. */
public final class DubboOriginal {
  private DubboOriginal() {}

  /** Returns the balancer, for one thread, of providers named {@code HOST:PORT}. */
  public static Original<Invoker<Object>> of(List<Node> nodes, int points) {
    List<Invoker<Object>> providers = new ArrayList<>();
    for (Node node : nodes) {
      providers.add(new Provider(new Address(node.name(), points)));
    }
    LoadBalance balance = new ConsistentHashLoadBalance();
    URL url = providers.get(0).getUrl();
    Object[] arguments = new Object[1];
    Invocation call =
        new RpcInvocation(null, "get", "", "", new Class<?>[] {String.class}, arguments);
    return new Original<>(
        key -> {
          arguments[0] = key;
          return balance.select(providers, url, call);
        },
        provider -> provider.getUrl().getAddress());
  }

  /** What the balancer asks of a URL. Parsing a real one would start the whole framework. */
  private static final class Address extends URL {
    private static final long serialVersionUID = 1;
    private final String name;
    private final int points;

    Address(String name, int points) {
      this.name = name;
      this.points = points;
    }

    @Override
    public String getAddress() {
      return name;
    }

    @Override
    public String getServiceKey() {
      return "service";
    }

    @Override
    public int getMethodParameter(String method, String key, int otherwise) {
      return key.equals(ConsistentHashLoadBalance.HASH_NODES) ? points : otherwise;
    }

    @Override
    public String getMethodParameter(String method, String key, String otherwise) {
      return otherwise;
    }
  }

  /** Not a record: the balancer hashes every provider on each call, and identity is cheapest. */
  private static final class Provider implements Invoker<Object> {
    private final URL url;

    Provider(URL url) {
      this.url = url;
    }

    @Override
    public URL getUrl() {
      return url;
    }

    @Override
    public Class<Object> getInterface() {
      return Object.class;
    }

    @Override
    public Result invoke(Invocation invocation) {
      throw new UnsupportedOperationException("this provider is only a name");
    }

    @Override
    public boolean isAvailable() {
      return true;
    }

    @Override
    public void destroy() {}
  }
}
