package dev.ringway.cli.command;

import static dev.ringway.cli.input.InputException.quote;

import dev.ringway.cli.input.InputException;
import dev.ringway.cli.nodes.NutcrackerFile;
import dev.ringway.cli.nodes.NutcrackerPool;
import dev.ringway.cli.option.EncodingOption;
import dev.ringway.cli.option.ServingOptions;
import dev.ringway.cli.output.Terminal;
import dev.ringway.cli.output.Warnings;
import dev.ringway.proxy.Proxy;
import dev.ringway.proxy.ProxyOptions;
import java.net.SocketAddress;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Serve a cluster of Redis shards as one Redis.",
      "Clients see no error while nodes are added and removed. With -c it serves the Redis pools of"
          + " a twemproxy file instead, which cannot change. SIGTERM drains the connections."
    },
    footer = {
      "  ringway proxy ./cache --listen 127.0.0.1:22121 --metrics 9121",
      "  ringway proxy -c nutcracker.yml",
      "  ringway proxy -c nutcracker.yml -t"
    })
final class ProxyCommand implements Subcommand {
  private static final String DEFAULT_LISTEN = "127.0.0.1:22121";

  @Parameters(
      arity = "0..1",
      paramLabel = "CLUSTER",
      description = "A folder, or zk://HOST:PORT/PATH.")
  @Nullable String cluster;

  @Option(
      names = "--listen",
      paramLabel = "ADDRESS",
      description =
          "HOST:PORT, a PORT on loopback, or a socket's path. Default: " + DEFAULT_LISTEN + ".")
  @Nullable String listen;

  @Option(
      names = {"-c", "--conf-file"},
      paramLabel = "FILE",
      description = "A nutcracker.yml, in place of CLUSTER.")
  @Nullable String file;

  @Option(
      names = {"-t", "--test-conf"},
      description = "Only check that file.")
  boolean test;

  @Option(names = "--pool", paramLabel = "NAME", description = "Serve only this pool of the file.")
  @Nullable String pool;

  @Mixin ServingOptions serving;
  @Mixin EncodingOption encoding;

  @Override
  public int run(Terminal terminal) throws InterruptedException {
    if ((cluster == null) == (file == null)) {
      throw new InputException("give either CLUSTER or -c FILE");
    }
    if (file == null && (test || pool != null)) {
      throw new InputException("-t and --pool go with -c FILE");
    }
    Map<String, Supplier<Proxy>> wanted =
        file != null ? pools(file, terminal) : cluster(Objects.requireNonNull(cluster));
    if (test) {
      terminal.print(
          "The file is fine: it would serve " + String.join(", ", wanted.keySet()) + ".");
    } else {
      serve(wanted, terminal);
    }
    return DONE;
  }

  private Map<String, Supplier<Proxy>> cluster(String location) {
    ProxyOptions options =
        serving.applyTo(
            ProxyOptions.listeningOn(
                ServingOptions.address(Objects.requireNonNullElse(listen, DEFAULT_LISTEN))));
    return Map.of(location, () -> Proxy.start(location, options));
  }

  private Map<String, Supplier<Proxy>> pools(String file, Terminal terminal) {
    List<NutcrackerPool> pools = new ArrayList<>();
    for (NutcrackerPool found : NutcrackerFile.pools(encoding.files(terminal), file)) {
      if (pool != null && !pool.equals(found.name())) {
        continue;
      }
      if (found.redis()) {
        pools.add(found);
      } else {
        terminal.warn("pool " + quote(found.name()) + " is for memcached, and is not served");
      }
    }
    if (pools.isEmpty()) {
      throw new InputException(
          file + " has no Redis pool" + (pool == null ? "" : " " + quote(pool)));
    }
    if (pools.size() > 1 && (listen != null || serving.hasMetrics())) {
      throw new InputException("--listen and --metrics are for one pool: choose it with --pool");
    }
    Map<String, Supplier<Proxy>> starters = new LinkedHashMap<>();
    Set<SocketAddress> taken = new HashSet<>();
    for (NutcrackerPool each : pools) {
      SocketAddress address = addressOf(each, terminal);
      if (!taken.add(address)) {
        throw new InputException("pool " + quote(each.name()) + " listens where another pool does");
      }
      ProxyOptions options = optionsOf(each, address, pools.size(), terminal);
      starters.put("pool " + quote(each.name()), () -> Proxy.start(each.placement(), options));
    }
    return starters;
  }

  private SocketAddress addressOf(NutcrackerPool each, Terminal terminal) {
    if (listen != null) {
      return ServingOptions.address(listen);
    }
    String[] words =
        each.listen()
            .orElseThrow(
                () -> new InputException("pool " + quote(each.name()) + " has no 'listen'"))
            .strip()
            .split(" +", 2);
    if (words.length > 1) {
      terminal.warn(
          "pool "
              + quote(each.name())
              + ": the socket's permissions come from the umask, not from 'listen'");
    }
    return ServingOptions.address(words[0]);
  }

  private ProxyOptions optionsOf(
      NutcrackerPool each, SocketAddress address, int pools, Terminal terminal) {
    ProxyOptions options =
        ProxyOptions.listeningOn(address)
            .maxBufferedBytes(Runtime.getRuntime().maxMemory() / 3 / pools);
    each.redisAuth().ifPresent(options::password);
    each.timeout().ifPresent(options::timeout);
    Proxy.check(each.placement(), serving.applyTo(options));
    Warnings.show(each.placement(), terminal);
    if (!each.otherSettings().isEmpty()) {
      terminal.warn(
          "pool %s: not honoured: %s%s"
              .formatted(
                  quote(each.name()),
                  String.join(", ", each.otherSettings()),
                  each.otherSettings().contains("auto_eject_hosts")
                      ? " (a server that is down keeps its keys)"
                      : ""));
    }
    return options;
  }

  /** Runs until a signal comes, which is the normal way to stop, and so ends with status 0. */
  private static void serve(Map<String, Supplier<Proxy>> wanted, Terminal terminal)
      throws InterruptedException {
    Map<String, Proxy> proxies = new LinkedHashMap<>();
    try {
      wanted.forEach((name, starter) -> proxies.put(name, starter.get()));
    } catch (RuntimeException e) {
      proxies.values().forEach(Proxy::close);
      throw e;
    }
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () -> {
                  terminal.tell("draining");
                  proxies.values().parallelStream().forEach(Proxy::close);
                  Runtime.getRuntime().halt(DONE);
                }));
    proxies.forEach(
        (name, proxy) -> {
          proxy
              .metricsAddress()
              .ifPresent(
                  at ->
                      terminal.tell("metrics on http://" + ServingOptions.shown(at) + "/metrics"));
          terminal.tell("serving " + name + " on " + ServingOptions.shown(proxy.address()));
        });
    new CountDownLatch(1).await();
  }
}
