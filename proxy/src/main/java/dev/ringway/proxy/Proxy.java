package dev.ringway.proxy;

import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.proxy.memcached.MemcachedAddress;
import dev.ringway.proxy.memcached.MemcachedService;
import dev.ringway.proxy.metrics.Meters;
import dev.ringway.proxy.metrics.StatusServer;
import dev.ringway.proxy.net.ClientProtocol;
import dev.ringway.proxy.net.Lane;
import dev.ringway.proxy.net.Listener;
import dev.ringway.proxy.redis.RedisService;
import dev.ringway.proxy.route.Ejector;
import dev.ringway.redis.RedisAddress;
import dev.ringway.store.StoreOptions;
import dev.ringway.store.member.Backends;
import dev.ringway.store.member.Member;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.util.Collection;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Serves the Redis protocol in front of a cluster of Redis shards. It is a member like any other:
 * several can run side by side, and clients see no error while nodes are added and removed.
 */
public final class Proxy implements AutoCloseable {
  private final Member member;
  private final Listener listener;
  private final @Nullable StatusServer status;
  private final Meters meters = new Meters();
  private final @Nullable Ejector ejector;

  private Proxy(Member member, ProxySettings settings) throws IOException {
    Ejector.Policy ejection = settings.ejection();
    this.ejector = ejection == null ? null : new Ejector(member, meters, ejection);
    InetSocketAddress metrics = settings.metrics();
    this.member = member;
    this.status =
        metrics == null
            ? null
            : new StatusServer(metrics, meters, member, settings.redis().clustered());
    try {
      this.listener =
          new Listener(settings.listener(), meters, member.workers(), protocol(member, settings));
    } catch (IOException | RuntimeException e) {
      closeHelpers();
      throw e;
    }
  }

  /**
   * {@return a proxy that is listening}
   *
   * @param location the cluster's folder or {@code zk://} location
   * @param options where and how to listen
   * @throws IllegalArgumentException if a node is no Redis, or the options are unsafe or unusable
   * @throws dev.ringway.store.StoreException if the cluster cannot be opened
   * @throws java.io.UncheckedIOException if an address cannot be bound
   */
  public static Proxy start(String location, ProxyOptions options) {
    ProxySettings settings = options.settings(true);
    return start(Backends.at(location, timing(settings)), settings);
  }

  /**
   * {@return a proxy that is listening, for a placement that never changes} It needs no cluster,
   * and writes nothing of its own to the servers.
   *
   * @param placement nodes that all have Redis addresses, or all {@code memcached://HOST:PORT} or
   *     {@code memcached+unix:///PATH}, in which case it speaks memcached's text protocol
   * @param options where and how to listen
   */
  public static Proxy start(Placement placement, ProxyOptions options) {
    ProxySettings settings = options.settings(false);
    return start(Backends.fixed(placement, timing(settings)), settings);
  }

  /**
   * Throws what {@link #start(Placement, ProxyOptions)} would throw for bad arguments, without
   * listening or connecting.
   *
   * @param placement nodes with Redis addresses, or with those of memcached
   * @param options where and how to listen
   */
  public static void check(Placement placement, ProxyOptions options) {
    requireServable(placement.nodes(), options.settings(false));
  }

  /** {@return where clients connect, with the port filled in if 0 was asked for} */
  public SocketAddress address() {
    return listener.address();
  }

  /** {@return where metrics and the health check are served, if they are} */
  public Optional<InetSocketAddress> metricsAddress() {
    return Optional.ofNullable(status).map(StatusServer::address);
  }

  /** {@return what it has counted so far} Traffic shows within a twentieth of a second. */
  public ProxyStatistics statistics() {
    return ejector == null
        ? ProxyStatistics.of(meters, member.state().nodes().keySet(), node -> 0)
        : ProxyStatistics.of(meters, ejector.nodes(), ejector::ejectedAt);
  }

  /** Stops listening, answers the requests already received, and leaves the cluster. */
  @Override
  public void close() {
    listener.close();
    closeHelpers();
    member.close();
  }

  private void closeHelpers() {
    if (status != null) {
      status.close();
    }
    if (ejector != null) {
      ejector.close();
    }
  }

  private static Proxy start(Backends backends, ProxySettings settings) {
    Member member = Member.join(backends);
    try {
      requireServable(member.state().nodes().values(), settings);
      return new Proxy(member, settings);
    } catch (IOException e) {
      member.close();
      throw new UncheckedIOException(e.getMessage(), e);
    } catch (RuntimeException e) {
      member.close();
      throw e;
    }
  }

  private static StoreOptions timing(ProxySettings settings) {
    StoreOptions defaults = StoreOptions.defaults();
    // A short timeout is meant for commands, not for the registry or for moving a large key.
    return settings.timeout().compareTo(defaults.timeout()) > 0
        ? defaults.withTimeout(settings.timeout())
        : defaults;
  }

  private static Function<Lane, ClientProtocol> protocol(Member member, ProxySettings settings) {
    if (forMemcached(member.state().nodes().values(), settings)) {
      return lane ->
          new MemcachedService(lane, member, settings.timeout(), settings.redis().random());
    }
    RedisService redis = new RedisService(settings.redis());
    return lane -> redis.serve(lane, member, settings.timeout());
  }

  private static boolean forMemcached(Collection<Node> nodes, ProxySettings settings) {
    return !settings.redis().clustered() && nodes.stream().anyMatch(MemcachedAddress::claims);
  }

  private static void requireServable(Collection<Node> nodes, ProxySettings settings) {
    if (!forMemcached(nodes, settings)) {
      nodes.forEach(Proxy::requireRedis);
    } else if (settings.redis().password() == null) {
      nodes.forEach(MemcachedAddress::of);
    } else {
      throw new IllegalArgumentException("memcached's text protocol has no password");
    }
  }

  private static void requireRedis(Node node) {
    if (!RedisAddress.accepts(node.address().orElse(""))) {
      throw new IllegalArgumentException(
          "the proxy serves Redis shards, and node '" + node.name() + "' has no redis:// address");
    }
    new RedisAddress(node).tls();
  }
}
