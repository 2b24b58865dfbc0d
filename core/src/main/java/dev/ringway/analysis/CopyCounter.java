package dev.ringway.analysis;

import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.analysis.Balance.Share;
import dev.ringway.analysis.Replication.ZoneLoss;
import dev.ringway.internal.NodeList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Counts keys into a {@link Replication}. */
final class CopyCounter implements Keys.Visitor {
  private final Placement placement;
  private final NodeList nodes;
  private final int copies;
  private final long[] owned;
  private final long[] held;
  private final List<ZoneCounts> zones;
  private long keys;

  /** What one zone holds. */
  private static final class ZoneCounts {
    /** How many of the zone's keys each other node would be sent, by index. */
    private final Map<Integer, Long> heirs = new HashMap<>();

    private int firstNode;
    private int nodes;
    private long touched;
    private long whole;
    private int mostCopies;
    private int copiesOfThisKey;
  }

  CopyCounter(Placement placement, int copies) {
    this.placement = placement;
    this.nodes = NodeList.of(placement.nodes());
    this.copies = copies;
    // Refuses a bad count before any key is read.
    placement.replicas(0, copies);
    this.owned = new long[nodes.size()];
    this.held = new long[nodes.size()];
    this.zones = Stream.generate(ZoneCounts::new).limit(nodes.zones().count()).toList();
    for (int node = nodes.size() - 1; node >= 0; node--) {
      zoneOf(node).firstNode = node;
      zoneOf(node).nodes++;
    }
  }

  @Override
  public void visit(byte[] bytes, int offset, int length) {
    boolean zoned = zones.size() > 1;
    byte[] key = Arrays.copyOfRange(bytes, offset, offset + length);
    int[] order =
        placement.replicas(key, zoned ? Math.max(2, copies) : copies).stream()
            .mapToInt(node -> nodes.indexOf(node.name()))
            .toArray();
    keys++;
    owned[order[0]]++;
    if (zoned) {
      // The second replica is always in another zone than the owner.
      zoneOf(order[0]).heirs.merge(order[1], 1L, Long::sum);
    }
    for (int i = 0; i < copies; i++) {
      held[order[i]]++;
      zoneOf(order[i]).copiesOfThisKey++;
    }
    for (int i = 0; i < copies; i++) {
      ZoneCounts zone = zoneOf(order[i]);
      zone.touched += zone.copiesOfThisKey > 0 ? 1 : 0;
      zone.whole += zone.copiesOfThisKey == copies ? 1 : 0;
      zone.mostCopies = Math.max(zone.mostCopies, zone.copiesOfThisKey);
      zone.copiesOfThisKey = 0;
    }
  }

  Replication replication(Basis basis) {
    List<Share> shares =
        IntStream.range(0, held.length)
            .mapToObj(i -> new Share(nodes.get(i), ofKeys(held[i]) / copies, fair(i), held[i]))
            .toList();
    List<Integer> fullestFirst =
        IntStream.range(0, owned.length)
            .boxed()
            .sorted(Comparator.comparingDouble(node -> -ofKeys(owned[node]) / fair(node)))
            .toList();
    return new Replication(
        copies,
        new Balance(basis, shares),
        zones.size() == 1 ? List.of() : zones.stream().map(z -> loss(z, fullestFirst)).toList());
  }

  private ZoneLoss loss(ZoneCounts zone, List<Integer> fullestFirst) {
    // Of the survivors that inherit nothing, only the fullest can be the fullest of all.
    int fullest =
        Stream.concat(
                zone.heirs.keySet().stream(),
                fullestFirst.stream().filter(node -> zoneOf(node) != zone).limit(1))
            .max(Comparator.comparingDouble(node -> overload(node, zone)))
            .orElseThrow();
    Node first = nodes.get(zone.firstNode);
    return new ZoneLoss(
        first.zone(),
        zone.nodes,
        ofKeys(zone.heirs.values().stream().mapToLong(Long::longValue).sum()),
        ofKeys(zone.touched),
        ofKeys(zone.whole),
        copies - zone.mostCopies,
        nodes.get(fullest).name(),
        overload(fullest, zone));
  }

  private double overload(int node, ZoneCounts lost) {
    return ofKeys(owned[node] + lost.heirs.getOrDefault(node, 0L)) / fair(node);
  }

  private double ofKeys(long count) {
    return (double) count / (double) keys;
  }

  private double fair(int node) {
    return nodes.get(node).weight() / nodes.totalWeight();
  }

  private ZoneCounts zoneOf(int node) {
    return zones.get(nodes.zones().of(node));
  }
}
