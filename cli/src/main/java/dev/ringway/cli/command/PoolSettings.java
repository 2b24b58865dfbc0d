package dev.ringway.cli.command;

import static dev.ringway.cli.input.InputException.quote;

import dev.ringway.Placement;
import dev.ringway.Strategy;
import dev.ringway.cli.input.InputException;
import dev.ringway.cli.nodes.NutcrackerPool;
import dev.ringway.cli.option.ServingOptions;
import dev.ringway.proxy.ProxyOptions;
import java.net.SocketAddress;
import java.net.UnixDomainSocketAddress;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What one pool's settings mean to the proxy. */
record PoolSettings(NutcrackerPool pool) {
  private static final int USUAL_FAILURE_LIMIT = 2;
  private static final int USUAL_RETRY_MILLIS = 30_000;

  /** A pool without a distribution of its own still needs one for what is not sent at random. */
  Placement placement() {
    return pool.strategy().orElseGet(() -> Strategy.named("twemproxy")).place(pool.servers());
  }

  SocketAddress address() {
    return ServingOptions.address(listen()[0]);
  }

  /** Returns the options of the pool, when it listens at this address. */
  ProxyOptions options(SocketAddress address) {
    ProxyOptions options = ProxyOptions.listeningOn(address);
    pool.redisAuth().filter(password -> pool.redis()).ifPresent(options::password);
    pool.timeout().ifPresent(options::timeout);
    pool.number("backlog").ifPresent(options::backlog);
    pool.number("client_connections").filter(limit -> limit > 0).ifPresent(options::maxConnections);
    if (pool.flag("tcpkeepalive")) {
      options.keepAlive();
    }
    if (pool.flag("auto_eject_hosts")) {
      options.ejectFailingNodes(
          Math.max(1, pool.number("server_failure_limit").orElse(USUAL_FAILURE_LIMIT)),
          Duration.ofMillis(
              Math.max(1, pool.number("server_retry_timeout").orElse(USUAL_RETRY_MILLIS))));
    }
    if (pool.strategy().isEmpty()) {
      options.distributeAtRandom();
    }
    if (address instanceof UnixDomainSocketAddress
        && pool.listen().isPresent()
        && listen().length > 1) {
      options.socketPermissions(permissions(listen()[1]));
    }
    return options;
  }

  /** Returns what the proxy does for this pool that twemproxy would not. */
  List<String> differences() {
    List<String> found = new ArrayList<>();
    if (pool.timeout().isEmpty()) {
      found.add("without 'timeout', a server may be silent for 5 seconds, and not for ever");
    }
    if (!pool.flag("preconnect")) {
      found.add("servers are connected to at the start, as with 'preconnect: true'");
    }
    if (pool.number("server_connections").orElse(1) > 1) {
      found.add("'server_connections' has no effect: each thread has one connection to a server");
    }
    if (pool.number("client_connections").orElse(0) > 0) {
      found.add("'client_connections' is enforced, which twemproxy 0.5.0 does not do");
    }
    if (pool.flag("auto_eject_hosts")) {
      found.add("the last server is never ejected");
    }
    if (pool.flag("reuseport")) {
      found.add("'reuseport' has no effect: one process uses several threads");
    }
    return found.stream()
        .map(difference -> "pool " + quote(pool.name()) + ": " + difference)
        .toList();
  }

  private String[] listen() {
    return pool.listen()
        .orElseThrow(() -> new InputException("pool " + quote(pool.name()) + " has no 'listen'"))
        .strip()
        .split(" +", 2);
  }

  private Set<PosixFilePermission> permissions(String octal) {
    if (!octal.matches("0?[0-7]{3}")) {
      throw new InputException(
          "pool %s: a socket's mode is octal, such as 0660, and not %s"
              .formatted(quote(pool.name()), quote(octal)));
    }
    int mode = Integer.parseInt(octal, 8);
    return PosixFilePermissions.fromString(
        IntStream.range(0, 9)
            .mapToObj(bit -> (mode & (0400 >> bit)) == 0 ? "-" : "" + "rwx".charAt(bit % 3))
            .collect(Collectors.joining()));
  }
}
