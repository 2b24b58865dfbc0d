package dev.ringway.cli.command;

import static dev.ringway.cli.input.InputException.quote;

import dev.ringway.cli.daemon.Background;
import dev.ringway.cli.daemon.Log;
import dev.ringway.cli.daemon.PidFile;
import dev.ringway.cli.daemon.Signals;
import dev.ringway.cli.daemon.StatisticsPort;
import dev.ringway.cli.daemon.StatisticsReport;
import dev.ringway.cli.input.InputException;
import dev.ringway.cli.nodes.NutcrackerFile;
import dev.ringway.cli.nodes.NutcrackerPool;
import dev.ringway.cli.option.DaemonOptions;
import dev.ringway.cli.option.EncodingOption;
import dev.ringway.cli.option.ServingOptions;
import dev.ringway.cli.output.Terminal;
import dev.ringway.proxy.Proxy;
import dev.ringway.proxy.ProxyOptions;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    description = {
      "Serve a cluster of Redis shards as one Redis.",
      "Clients see no error while nodes are added and removed. With -c it takes twemproxy's place"
          + " instead, and serves the Redis and memcached pools of its file, which cannot change."
          + " SIGTERM drains the connections."
    },
    footer = {
      "  ringway proxy ./cache --listen 127.0.0.1:22121 --metrics 9121",
      "  ringway proxy -c nutcracker.yml",
      "  ringway proxy -c nutcracker.yml -t"
    },
    versionProvider = RootCommand.Version.class)
final class ProxyCommand implements Subcommand {
  private static final String DEFAULT_LISTEN = "127.0.0.1:22121";

  /** The first two let the proxy use io_uring. The third saves a stack trace for some buffers. */
  private static final Map<String, String> NETTY_SETTINGS =
      Map.of(
          "io.netty.iouring.enterNoIoWaitEnabled", "true",
          "io.netty.iouring.recvMultiShotEnabled", "false",
          "io.netty.leakDetection.level", "disabled");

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

  @Mixin ServingOptions serving;
  @Mixin DaemonOptions daemon;

  @Option(names = "--pool", paramLabel = "NAME", description = "Serve only this pool of the file.")
  @Nullable String pool;

  @Option(
      names = {"-V", "--version"},
      versionHelp = true,
      description = "Show the version.")
  boolean version;

  @Option(names = "-?", usageHelp = true, hidden = true)
  boolean help;

  @Mixin EncodingOption encoding;
  @Spec CommandSpec command;

  @Override
  public int run(Terminal terminal) throws IOException, InterruptedException {
    if (daemon.onlyDescribes()) {
      terminal.print(StatisticsReport.DESCRIPTION);
      return DONE;
    }
    Optional<String> file = daemon.file();
    if ((cluster == null) == file.isEmpty()) {
      throw new InputException("give either CLUSTER or -c FILE");
    }
    daemon.check();
    NETTY_SETTINGS.forEach(System.getProperties()::putIfAbsent);
    if (cluster != null) {
      serveCluster(cluster, terminal);
    } else if (daemon.onlyTests()) {
      describe(plan(file.orElseThrow(), terminal), terminal);
    } else if (daemon.inBackground() && !Background.isThisProcess()) {
      return Background.start(
          command.root().commandLine().getParseResult().originalArgs(), terminal);
    } else {
      servePools(file.orElseThrow(), terminal);
    }
    return DONE;
  }

  private void serveCluster(String location, Terminal terminal) throws InterruptedException {
    if (pool != null) {
      throw new InputException("--pool goes with -c FILE");
    }
    ProxyOptions options =
        ProxyOptions.listeningOn(
            ServingOptions.address(Objects.requireNonNullElse(listen, DEFAULT_LISTEN)));
    Proxy proxy = Proxy.start(location, serving.applyTo(options));
    atSignal(terminal::tell, proxy::close);
    announce(location, proxy, terminal::tell);
    new CountDownLatch(1).await();
  }

  private PoolPlan plan(String file, Terminal terminal) {
    List<NutcrackerPool> pools =
        NutcrackerFile.pools(encoding.files(terminal), file).stream()
            .filter(found -> pool == null || pool.equals(found.name()))
            .toList();
    if (pools.isEmpty()) {
      throw new InputException(file + " has no pool" + (pool == null ? "" : " " + quote(pool)));
    }
    PoolPlan plan = new PoolPlan(serving, listen, daemon.asNutcracker(), terminal);
    plan.include(pools);
    return plan;
  }

  private void describe(PoolPlan plan, Terminal terminal) {
    List<String> names = plan.names().stream().map(n -> "pool " + quote(n)).toList();
    List<String> differences = new ArrayList<>(plan.differences());
    differences.addAll(daemon.differences());
    differences.add("requests, replies and clients have limits, and SIGTERM drains the clients");
    terminal.print("The file is fine: it would serve " + String.join(", ", names) + ".");
    terminal.print("What behaves differently from twemproxy:");
    differences.forEach(difference -> terminal.print("- " + difference));
  }

  private void servePools(String file, Terminal terminal) throws InterruptedException {
    Log log = Log.install(daemon.log().orElse(null), daemon.level());
    Signals.handle(log);
    Consumer<String> tell =
        message -> {
          terminal.tell(message);
          if (log.isFile()) {
            log.note(message);
          }
        };
    Map<String, Proxy> proxies = new LinkedHashMap<>();
    Runnable drain = () -> proxies.values().parallelStream().forEach(Proxy::close);
    try {
      plan(file, terminal).start(proxies::put);
      Optional<StatisticsPort> statistics =
          daemon.statistics().map(at -> new StatisticsPort(at, new StatisticsReport(proxies)));
      Optional<PidFile> pidFile = daemon.pidFile().map(PidFile::new);
      atSignal(
          tell,
          () -> {
            statistics.ifPresent(StatisticsPort::close);
            drain.run();
            pidFile.ifPresent(PidFile::remove);
          });
    } catch (RuntimeException e) {
      drain.run();
      throw e;
    }
    proxies.forEach((name, proxy) -> announce("pool " + quote(name), proxy, tell));
    if (Background.isThisProcess()) {
      Background.reportServing(terminal);
    }
    new CountDownLatch(1).await();
  }

  /** A signal is the normal way to stop, and so ends with status 0. */
  private static void atSignal(Consumer<String> tell, Runnable drain) {
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () -> {
                  tell.accept("draining");
                  drain.run();
                  Runtime.getRuntime().halt(DONE);
                }));
  }

  private static void announce(String name, Proxy proxy, Consumer<String> tell) {
    proxy
        .metricsAddress()
        .ifPresent(at -> tell.accept("metrics on http://" + ServingOptions.shown(at) + "/metrics"));
    tell.accept("serving " + name + " on " + ServingOptions.shown(proxy.address()));
  }
}
