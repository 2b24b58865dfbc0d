package dev.ringway.proxy.metrics;

import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;
import java.util.stream.Stream;

/** What all lanes count. Thread-safe. */
public final class Meters {
  /** A connection by which a shard's health is judged. Any thread may ask it. */
  public interface Probe {
    String name();

    boolean connected();
  }

  private final LongAdder[] values =
      Stream.generate(LongAdder::new).limit(Meter.values().length).toArray(LongAdder[]::new);
  private final Set<Probe> probes = ConcurrentHashMap.newKeySet();
  private final Set<Meter> seen = ConcurrentHashMap.newKeySet();
  private final Map<String, NodeMeters> nodes = new ConcurrentHashMap<>();
  private final Map<String, LongAdder> commands = new ConcurrentHashMap<>();
  private final HotKeys hotKeys = new HotKeys();
  private volatile ObjLongConsumer<String> roundTrips = (node, nanos) -> {};
  private volatile Consumer<String> failing = node -> {};
  private volatile boolean draining;

  @SuppressWarnings("EnumOrdinal")
  public void add(Meter meter, long amount) {
    values[meter.ordinal()].add(amount);
  }

  @SuppressWarnings("EnumOrdinal")
  public long get(Meter meter) {
    return values[meter.ordinal()].sum();
  }

  /** Counts one, and returns whether it is the first, which may deserve a line in the log. */
  public boolean countFirst(Meter meter) {
    add(meter, 1);
    return seen.add(meter);
  }

  /** Takes the nanoseconds of one sampled round trip to a shard. */
  public void roundTrip(String node, long nanos) {
    roundTrips.accept(node, nanos);
  }

  public NodeMeters node(String name) {
    return nodes.computeIfAbsent(name, none -> new NodeMeters(() -> failing.accept(name)));
  }

  /** Tells a node's name at each of its failures, on the thread that met it. */
  public void whenFailing(Consumer<String> listener) {
    failing = listener;
  }

  /** Counts commands by a name, which must be one of a fixed few. */
  public void addCommands(String name, long count) {
    commands.computeIfAbsent(name, none -> new LongAdder()).add(count);
  }

  public HotKeys hotKeys() {
    return hotKeys;
  }

  public void watch(Probe probe) {
    probes.add(probe);
  }

  public void forget(Probe probe) {
    probes.remove(probe);
  }

  public void startDraining() {
    draining = true;
  }

  public boolean draining() {
    return draining;
  }

  Map<String, LongAdder> commands() {
    return commands;
  }

  void recordRoundTripsIn(ObjLongConsumer<String> recorder) {
    roundTrips = recorder;
  }

  /** Returns for each node whether all lanes are connected to it. */
  Map<String, Boolean> shardsUp() {
    Map<String, Boolean> up = new TreeMap<>();
    probes.forEach(probe -> up.merge(probe.name(), probe.connected(), Boolean::logicalAnd));
    return up;
  }
}
