package dev.ringway.faults.schedules;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ringway.store.spi.Marker;
import dev.ringway.store.spi.ShardContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;

/** The keys and the marker behind one address. Its users lock its {@link MemorySite}. */
final class MemoryServer {
  private TreeMap<String, byte[]> keys = new TreeMap<>();
  private List<Consumer<byte[]>> trackers = new ArrayList<>();
  private Marker marker;

  /** The lowest epoch that gets in, which outlasts the marker. */
  private long floor;

  /** The attempt to copy that raised the present fence, and is let through it. */
  private String spared = "";

  /** Returns a replica that has every write at once, until it is {@link #cutOff}. */
  MemoryServer replica() {
    MemoryServer replica = new MemoryServer();
    replica.keys = keys;
    replica.trackers = trackers;
    replica.marker = marker;
    replica.floor = floor;
    return replica;
  }

  /** From now on, what is written here reaches no replica. */
  void cutOff() {
    keys = new TreeMap<>(keys);
    trackers = new ArrayList<>();
  }

  Optional<Marker> marker() {
    return Optional.ofNullable(marker);
  }

  void admit(ShardContext context, long epoch) {
    if (marker == null) {
      throw context.refusal("has no marker", null);
    }
    context.requireOwn(marker);
    if (epoch < floor) {
      throw context.outdated(floor, epoch);
    }
  }

  void admitCopier(ShardContext context, long epoch) {
    admit(context, spared.equals(context.member() + epoch) ? floor : epoch);
  }

  void claim(ShardContext context, long epoch) {
    if (marker == null && epoch < floor) {
      throw context.outdated(floor, epoch);
    }
    fence(epoch, "");
    marker = new Marker(Marker.FORMAT, context.cluster(), context.node().name(), floor);
  }

  void fence(long epoch, String sparing) {
    if (epoch > floor) {
      floor = epoch;
      spared = sparing;
    }
  }

  void release(long epoch) {
    if (floor <= epoch) {
      fence(epoch, "");
      marker = null;
    }
  }

  /** Makes a server that has left as good as new, which a real one must never be. */
  void forgetEpoch() {
    floor = marker == null ? 0 : floor;
  }

  void track(Consumer<byte[]> tracker) {
    trackers.add(tracker);
  }

  List<byte[]> keys() {
    return keys.keySet().stream().map(key -> key.getBytes(UTF_8)).toList();
  }

  Optional<byte[]> get(byte[] key) {
    return Optional.ofNullable(keys.get(new String(key, UTF_8)));
  }

  /** Stores a value or its absence, and returns whether there was one. */
  boolean set(byte[] key, Optional<byte[]> value) {
    boolean present = get(key).isPresent();
    keys.compute(new String(key, UTF_8), (same, old) -> value.orElse(null));
    trackers.forEach(tracker -> tracker.accept(key));
    return present;
  }
}
