package dev.ringway.cli.command;

import static dev.ringway.cli.input.InputException.quote;

import dev.ringway.Placement;
import dev.ringway.cli.input.InputException;
import dev.ringway.cli.nodes.NutcrackerPool;
import dev.ringway.cli.option.ServingOptions;
import dev.ringway.cli.output.Terminal;
import dev.ringway.cli.output.Warnings;
import dev.ringway.proxy.Proxy;
import dev.ringway.proxy.ProxyOptions;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Which pools of a twemproxy file are to be served, and how. All is checked before any starts. */
final class PoolPlan {
  private final ServingOptions serving;
  private final @Nullable String listen;
  private final boolean asNutcracker;
  private final Terminal terminal;
  private final Map<NutcrackerPool, Supplier<Proxy>> starters = new LinkedHashMap<>();
  private final List<String> differences = new ArrayList<>();

  PoolPlan(
      ServingOptions serving, @Nullable String listen, boolean asNutcracker, Terminal terminal) {
    this.serving = serving;
    this.listen = listen;
    this.asNutcracker = asNutcracker;
    this.terminal = terminal;
  }

  /** Takes in the pools that were asked for, of which there is at least one. */
  void include(List<NutcrackerPool> wanted) {
    long redisPools = wanted.stream().filter(NutcrackerPool::redis).count();
    List<PoolSettings> pools =
        wanted.stream().map(PoolSettings::new).filter(pool -> servable(pool, redisPools)).toList();
    if (pools.size() > 1 && forOnePool()) {
      throw new InputException("--listen and --metrics are for one pool: choose it with --pool");
    }
    Set<SocketAddress> taken = new HashSet<>();
    for (PoolSettings each : pools) {
      if (!taken.add(address(each))) {
        throw new InputException(
            "pool " + quote(each.pool().name()) + " listens where another pool does");
      }
      add(each, pools.size());
    }
  }

  List<String> names() {
    return starters.keySet().stream().map(NutcrackerPool::name).toList();
  }

  /**
   * Starts each pool, and hands it over with its name. Another proxy may still be serving a
   * memcached pool, unless this one has taken twemproxy's place.
   */
  void start(BiConsumer<String, Proxy> started) {
    boolean anyRedis = starters.keySet().stream().anyMatch(NutcrackerPool::redis);
    starters.forEach(
        (pool, starter) -> {
          try {
            started.accept(pool.name(), starter.get());
          } catch (UncheckedIOException e) {
            if (pool.redis() || !anyRedis || asNutcracker) {
              throw e;
            }
            terminal.warn(unserved(pool, "the proxy " + e.getMessage()));
          }
        });
  }

  List<String> differences() {
    return differences;
  }

  /** A memcached pool that the options do not suit must not keep Redis pools from being served. */
  private boolean servable(PoolSettings each, long redisPools) {
    String obstacle;
    if (each.pool().redis()) {
      return true;
    } else if (redisPools > 0 && forOnePool()) {
      obstacle = "--listen and --metrics are for one pool: choose it with --pool";
    } else if (serving.hasPassword()) {
      obstacle = "its protocol has no password: serve it apart, with --pool";
    } else if (exposed(each) && !asNutcracker && !serving.allowsNoPassword()) {
      obstacle = "it listens beyond loopback: allow that with --allow-no-password";
    } else {
      return true;
    }
    String message = unserved(each.pool(), obstacle);
    if (redisPools == 0) {
      throw new InputException(message);
    }
    terminal.warn(message);
    return false;
  }

  private static String unserved(NutcrackerPool pool, String obstacle) {
    return "pool %s is for memcached, and is not served, since %s"
        .formatted(quote(pool.name()), obstacle);
  }

  private void add(PoolSettings each, int pools) {
    NutcrackerPool pool = each.pool();
    ProxyOptions options =
        each.options(address(each)).maxBufferedBytes(Runtime.getRuntime().maxMemory() / 3 / pools);
    if (asNutcracker && exposed(each) && pool.redisAuth().isEmpty() && !serving.hasPassword()) {
      terminal.warn("pool " + quote(pool.name()) + " listens beyond loopback, with no password");
    }
    if (asNutcracker) {
      options.allowNoPassword();
    }
    Placement placement = each.placement();
    Proxy.check(placement, serving.applyTo(options));
    if (pool.strategy().isPresent()) {
      Warnings.show(placement, terminal);
    }
    starters.put(pool, () -> Proxy.start(placement, options));
    differences.addAll(each.differences());
  }

  private boolean forOnePool() {
    return listen != null || serving.hasMetrics();
  }

  private SocketAddress address(PoolSettings each) {
    return listen == null ? each.address() : ServingOptions.address(listen);
  }

  private boolean exposed(PoolSettings each) {
    return address(each) instanceof InetSocketAddress inet
        && !inet.isUnresolved()
        && !inet.getAddress().isLoopbackAddress();
  }
}
