package dev.ringway.benchmarks.placement;

import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.Strategy;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryMXBean;
import java.lang.ref.Reference;
import java.util.List;

/** Measures a placement by how much the live heap grows. */
final class RingMemory {
  private RingMemory() {}

  /** Returns all that a ring keeps beyond the nodes themselves, divided by its points. */
  static double ringBytesPerPoint(int count) {
    List<Node> nodes = Workload.nodes(count);
    long before = liveBytes();
    Placement ring = Strategy.ring().place(nodes);
    try {
      return (liveBytes() - before) / (160.0 * count);
    } finally {
      Reference.reachabilityFence(ring);
      Reference.reachabilityFence(nodes);
    }
  }

  private static long liveBytes() {
    MemoryMXBean memory = ManagementFactory.getMemoryMXBean();
    memory.gc();
    return memory.getHeapMemoryUsage().getUsed();
  }
}
