package dev.ringway.analysis;

import dev.ringway.Guarantee;
import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.internal.NodeList;
import dev.ringway.internal.base.Positions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Random;

/** Works out a {@link Spread}, from one placement for each client. */
final class SpreadCalculator {
  private static final int LEAST_SAMPLE = 1 << 17;
  private static final int KEYS_PER_NODE = 1 << 10;

  private final NodeList nodes;
  private final int visible;
  private final Placement placement;

  /** The indexes of the nodes that each client knows. */
  private final List<BitSet> views = new ArrayList<>();

  SpreadCalculator(Placement placement, Views views) {
    this.placement = placement;
    this.nodes = NodeList.of(placement.nodes());
    // The slack keeps 0.29 of 100 from being rounded down to 28.
    this.visible = Math.max(1, (int) (views.visible() * nodes.size() + 1e-9));
    List<String> names =
        new ArrayList<>(placement.nodes().stream().map(Node::name).sorted().toList());
    Random random = new Random(0);
    for (int client = 0; client < views.clients(); client++) {
      Collections.shuffle(names, random);
      BitSet known = new BitSet();
      names.subList(0, visible).forEach(name -> known.set(nodes.indexOf(name)));
      this.views.add(known);
    }
  }

  Spread forAllKeys() {
    Optional<Spread> onRing = onOneRing();
    if (onRing.isPresent()) {
      return onRing.get();
    }
    List<Placement> placements = views.stream().map(this::seenBy).toList();
    int affordable = Sample.forLookups(placements.toArray(Placement[]::new)).size();
    Sample sample =
        new Sample(Math.min(affordable, Math.max(LEAST_SAMPLE, KEYS_PER_NODE * nodes.size())));
    return exact(placements).orElseGet(() -> sampled(placements, sample));
  }

  /** Takes a few keys, and builds one client's placement at a time. */
  Spread count(Keys keys, Basis basis) {
    int[][] owners = new int[(int) basis.keys()][views.size()];
    for (int i = 0; i < views.size(); i++) {
      int client = i;
      Placement seen = seenBy(views.get(client));
      Iterator<int[]> rows = Arrays.asList(owners).iterator();
      keys.forEach(
          (bytes, offset, length) ->
              rows.next()[client] = nodes.indexOf(seen.locate(bytes, offset, length).name()));
    }
    Sum sum = new Sum();
    Arrays.stream(owners).forEach(row -> sum.add(row, 1));
    return sum.spread(basis);
  }

  private Placement seenBy(BitSet known) {
    List<Node> some = known.stream().mapToObj(nodes::get).toList();
    return placement.strategy().guarantees().contains(Guarantee.HISTORY_INDEPENDENT)
        ? placement.strategy().place(some)
        : placement.withNodes(some);
  }

  /**
   * A client's native ring is the whole one without some points, so none need be built: an arc goes
   * to the next owner that the client knows. A point that lost a tie is left out, which only a ring
   * of fewer than 32 bits would notice.
   */
  private Optional<Spread> onOneRing() {
    if (!placement.strategy().name().equals("ring")) {
      return Optional.empty();
    }
    RangeTable ring = RangeTable.of(placement, nodes).orElseThrow();
    if (ring.size() < 0x1p32) {
      return Optional.empty();
    }
    Sum sum = new Sum();
    int[] owners = new int[views.size()];
    // The first turn only finds out to whom the last arcs wrap round.
    for (int turn = 0; turn < 2; turn++) {
      for (int arc = ring.ranges() - 1; arc >= 0; arc--) {
        for (int client = 0; client < owners.length; client++) {
          owners[client] =
              views.get(client).get(ring.owner(arc)) ? ring.owner(arc) : owners[client];
        }
        if (turn == 1) {
          sum.add(owners, ring.share(arc));
        }
      }
    }
    return Optional.of(sum.spread(Basis.EXACT));
  }

  /** Returns the spread of every arc or slot, unless the clients' positions do not correspond. */
  private Optional<Spread> exact(List<Placement> placements) {
    List<RangeTable> all =
        placements.stream().flatMap(one -> RangeTable.of(one, nodes).stream()).toList();
    if (all.size() < placements.size()
        || all.stream().map(RangeTable::size).distinct().count() > 1) {
      return Optional.empty();
    }
    Sum sum = new Sum();
    int[] at = new int[all.size()];
    int[] owners = new int[all.size()];
    for (long first = 0; at[0] < all.get(0).ranges(); ) {
      long last = -1;
      for (int i = 0; i < at.length; i++) {
        owners[i] = all.get(i).owner(at[i]);
        long end = all.get(i).last(at[i]);
        last = Long.compareUnsigned(end, last) < 0 ? end : last;
      }
      sum.add(owners, Positions.count(first, last));
      for (int i = 0; i < at.length; i++) {
        at[i] += all.get(i).last(at[i]) == last ? 1 : 0;
      }
      first = last + 1;
    }
    return Optional.of(sum.spread(Basis.EXACT));
  }

  private Spread sampled(List<Placement> placements, Sample sample) {
    Sum sum = new Sum();
    int[] owners = new int[placements.size()];
    sample.forEach(
        (bytes, offset, length) -> {
          for (int i = 0; i < owners.length; i++) {
            owners[i] = nodes.indexOf(placements.get(i).locate(bytes, offset, length).name());
          }
          sum.add(owners, 1);
        });
    return sum.spread(sample.basis());
  }

  private final class Sum {
    private final double[] loads = new double[nodes.size()];

    /** The last turn in which each node was counted, which saves clearing a set each turn. */
    private final long[] counted = new long[nodes.size()];

    private long turn;
    private double whole;
    private int max;

    /** Adds keys that the clients send to these owners. */
    void add(int[] owners, double amount) {
      turn++;
      int distinct = 0;
      for (int owner : owners) {
        if (counted[owner] != turn) {
          counted[owner] = turn;
          loads[owner] += amount;
          distinct++;
        }
      }
      whole += amount;
      max = Math.max(max, distinct);
    }

    Spread spread(Basis basis) {
      double[] shares = Arrays.stream(loads).map(load -> load / whole).toArray();
      return new Spread(
          basis,
          views.size(),
          visible,
          Arrays.stream(loads).sum() / whole,
          max,
          Balance.of(basis, nodes.nodes(), shares).nodes());
    }
  }
}
