package dev.ringway.peers;

import com.google.common.net.InetAddresses;
import dev.ringway.Node;
import java.io.UncheckedIOException;
import java.lang.reflect.Proxy;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import net.spy.memcached.DefaultHashAlgorithm;
import net.spy.memcached.KetamaNodeKeyFormatter;
import net.spy.memcached.KetamaNodeLocator;
import net.spy.memcached.MemcachedNode;

/** spymemcached's {@link KetamaNodeLocator}. */
public final class SpymemcachedOriginal {
  private SpymemcachedOriginal() {}

  /** Returns the locator for nodes named {@code IP:PORT} or {@code HOST/IP:PORT}. */
  public static Original<MemcachedNode> of(List<Node> nodes) {
    List<MemcachedNode> servers = new ArrayList<>();
    Map<InetSocketAddress, Integer> weights = new HashMap<>();
    for (Node node : nodes) {
      InetSocketAddress address = address(node.name());
      servers.add(server(node.name(), address));
      if (node.weightStated()) {
        weights.put(address, (int) node.weight());
      }
    }
    KetamaNodeLocator locator =
        new KetamaNodeLocator(
            servers,
            DefaultHashAlgorithm.KETAMA_HASH,
            KetamaNodeKeyFormatter.Format.SPYMEMCACHED,
            weights);
    return new Original<>(locator::getPrimary, Object::toString);
  }

  /** Builds the address from the name's own parts, so that nothing is looked up. */
  private static InetSocketAddress address(String name) {
    int slash = name.indexOf('/');
    int colon = name.lastIndexOf(':');
    byte[] ip = InetAddresses.forString(name.substring(slash + 1, colon)).getAddress();
    try {
      return new InetSocketAddress(
          InetAddress.getByAddress(slash < 0 ? null : name.substring(0, slash), ip),
          Integer.parseInt(name.substring(colon + 1)));
    } catch (UnknownHostException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static MemcachedNode server(String name, InetSocketAddress address) {
    return (MemcachedNode)
        Proxy.newProxyInstance(
            MemcachedNode.class.getClassLoader(),
            new Class<?>[] {MemcachedNode.class},
            (self, method, arguments) ->
                switch (method.getName()) {
                  case "getSocketAddress" -> address;
                  case "toString" -> name;
                  case "hashCode" -> name.hashCode();
                  case "equals" -> self == arguments[0];
                  default -> throw new UnsupportedOperationException(method.getName());
                });
  }
}
