package dev.ringway.proxy.metrics;

import dev.ringway.store.Replication;
import dev.ringway.store.member.ClusterState;
import dev.ringway.store.member.Member;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.ToDoubleFunction;
import java.util.stream.LongStream;

/** Writes the proxy's numbers as Prometheus reads them. Thread-safe. */
final class Exposition implements AutoCloseable {
  private static final String PREFIX = "ringway.proxy.";
  private static final Duration[] LATENCY_BUCKETS =
      LongStream.iterate(125, micros -> micros < 10_000_000, micros -> 2 * micros)
          .mapToObj(micros -> Duration.ofNanos(1000 * micros))
          .toArray(Duration[]::new);

  /** A gauge whose rows come and go. */
  private enum Table {
    SHARD_UP("1 if connected, and taking writes"),
    CHANGE_PHASE("1 for the phase that a change is in"),
    NODE_KEYS("Keys held, copies included"),
    NODE_SERVER("1 for the server that a node's address leads to, with its role"),
    NODE_REPLICAS("Replicas that are online"),
    REPLICA_LAG_BYTES("How much of its primary's log a replica has not confirmed"),
    REPLICA_LAG_SECONDS("How long ago a replica last confirmed anything");

    private final String description;

    Table(String description) {
      this.description = description;
    }
  }

  private final Meters meters;
  private final Member member;
  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final Map<Table, MultiGauge> tables = new EnumMap<>(Table.class);
  private final Map<String, Timer> latencies = new ConcurrentHashMap<>();
  private final Set<String> shownNodes = new HashSet<>();
  private final Set<String> shownCommands = new HashSet<>();

  Exposition(Meters meters, Member member) {
    this.meters = meters;
    this.member = member;
    for (Meter meter : Meter.values()) {
      register(
          name(meter),
          meter.kind(),
          meter.description(),
          Tags.empty(),
          meters,
          all -> all.get(meter));
    }
    for (Table table : Table.values()) {
      tables.put(
          table,
          MultiGauge.builder(PREFIX + name(table))
              .description(table.description)
              .register(registry));
    }
    register(
        "epoch",
        Meter.Kind.LEVEL,
        "The cluster's epoch",
        Tags.empty(),
        member,
        m -> m.state().epoch());
    register(
        "moving",
        Meter.Kind.LEVEL,
        "1 during a change",
        Tags.empty(),
        member,
        m -> m.state().change() == null ? 0 : 1);
    Timer all =
        Timer.builder(PREFIX + "shard.latency")
            .description("A sample of the round trips to shards")
            .publishPercentileHistogram()
            .register(registry);
    meters.recordRoundTripsIn(
        (node, nanos) -> {
          all.record(nanos, TimeUnit.NANOSECONDS);
          latencies.computeIfAbsent(node, this::latency).record(nanos, TimeUnit.NANOSECONDS);
        });
  }

  synchronized String scrape(Map<String, Boolean> up, Map<String, NodeMonitor.Report> reports) {
    showNodes();
    meters.commands().forEach(this::showCommand);
    Map<Table, List<MultiGauge.Row<?>>> rows = new EnumMap<>(Table.class);
    up.forEach((node, fine) -> add(rows, Table.SHARD_UP, Tags.of("node", node), fine ? 1 : 0));
    ClusterState.Change change = member.state().change();
    if (change != null) {
      add(rows, Table.CHANGE_PHASE, Tags.of("phase", name(change.phase())), 1);
    }
    reports.forEach((node, report) -> addReport(rows, Tags.of("node", node), report));
    tables.forEach((table, gauge) -> gauge.register(rows.getOrDefault(table, List.of()), true));
    return registry.scrape();
  }

  @Override
  public void close() {
    registry.close();
  }

  private static void addReport(
      Map<Table, List<MultiGauge.Row<?>>> rows, Tags node, NodeMonitor.Report report) {
    if (report.keys() >= 0) {
      add(rows, Table.NODE_KEYS, node, report.keys());
    }
    if (report.replication().isEmpty()) {
      return;
    }
    Replication servers = report.replication().get();
    add(
        rows,
        Table.NODE_SERVER,
        node.and("server", servers.server(), "role", name(servers.role())),
        1);
    add(
        rows,
        Table.NODE_REPLICAS,
        node,
        servers.replicas().stream().filter(Replication.Replica::online).count());
    for (Replication.Replica replica : servers.replicas()) {
      Tags tags = node.and("replica", replica.server());
      add(rows, Table.REPLICA_LAG_BYTES, tags, replica.lagBytes());
      add(rows, Table.REPLICA_LAG_SECONDS, tags, replica.lag().toSeconds());
    }
  }

  private static void add(
      Map<Table, List<MultiGauge.Row<?>>> rows, Table table, Tags tags, long value) {
    rows.computeIfAbsent(table, none -> new ArrayList<>()).add(MultiGauge.Row.of(tags, value));
  }

  private void showNodes() {
    Set<String> present = member.state().nodes().keySet();
    for (String node : present) {
      if (shownNodes.add(node)) {
        for (NodeMeter meter : NodeMeter.values()) {
          register(
              "node." + name(meter),
              meter.kind(),
              meter.description(),
              Tags.of("node", node),
              meters.node(node),
              own -> own.get(meter));
        }
      }
    }
    shownNodes.retainAll(present);
    latencies.keySet().retainAll(present);
    registry.getMeters().stream()
        .filter(meter -> meter.getId().getName().startsWith(PREFIX + "node."))
        .filter(meter -> !present.contains(meter.getId().getTag("node")))
        .forEach(registry::remove);
  }

  private void showCommand(String command, LongAdder count) {
    if (shownCommands.add(command)) {
      register(
          "calls",
          Meter.Kind.TOTAL,
          "Commands received, by name",
          Tags.of("command", command),
          count,
          LongAdder::sum);
    }
  }

  private Timer latency(String node) {
    return Timer.builder(PREFIX + "node.latency")
        .description("A sample of the round trips to one node")
        .tag("node", node)
        .serviceLevelObjectives(LATENCY_BUCKETS)
        .register(registry);
  }

  private <T> void register(
      String name,
      Meter.Kind kind,
      String description,
      Tags tags,
      T source,
      ToDoubleFunction<T> value) {
    if (kind == Meter.Kind.LEVEL) {
      Gauge.builder(PREFIX + name, source, value)
          .description(description)
          .tags(tags)
          .register(registry);
    } else {
      FunctionCounter.builder(PREFIX + name, source, value)
          .description(description)
          .tags(tags)
          .register(registry);
    }
  }

  private static String name(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '.');
  }
}
