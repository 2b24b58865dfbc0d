package dev.ringway.cli.report;

import static dev.ringway.cli.output.Figures.count;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ringway.Layout;
import dev.ringway.Movement;
import dev.ringway.Placement;
import dev.ringway.Range;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;

/**
 * Who owns what in one placement, or in two whose positions correspond, for the page's script to
 * draw: a ring of arcs, a grid of slots, or where neither will do a grid of sample keys.
 *
 * @param ring whether positions lie on a circle
 * @param size how many positions are drawn
 * @param caption what one arc or cell is
 * @param ranges for each placement, its ranges from position 0 on
 */
record KeyMap(boolean ring, double size, String caption, List<List<Range>> ranges) {
  private static final int MAX_ARCS = 1 << 18;
  private static final int MAX_CELLS = 1 << 14;
  private static final int SAMPLE_KEYS = 1 << 12;

  /** A wider ring is drawn at this resolution, which a script's numbers hold exactly. */
  private static final double MAX_RESOLUTION = 0x1p32;

  static KeyMap of(List<Placement> placements) {
    List<Layout> layouts =
        placements.stream().map(Placement::layout).flatMap(Optional::stream).toList();
    boolean correspond =
        layouts.size() == placements.size()
            && layouts.stream().allMatch(one -> one.size() == layouts.get(0).size())
            && (placements.size() == 1
                || Movement.between(placements.get(0), placements.get(1)).exact());
    if (correspond) {
      List<List<Range>> ranges = layouts.stream().map(Layout::ranges).toList();
      double size = layouts.get(0).size();
      if (layouts.get(0).kind() == Layout.Kind.SLOTS) {
        String part = size > MAX_CELLS ? "the first " + count(MAX_CELLS) + " of " : "";
        return new KeyMap(
            false,
            Math.min(size, MAX_CELLS),
            "Each cell is one of " + part + count((long) size, "slot") + ".",
            ranges);
      }
      if (ranges.stream().allMatch(arcs -> arcs.size() <= MAX_ARCS)) {
        return new KeyMap(
            true, size, "Each arc is a range of hashes, clockwise from the top.", ranges);
      }
    }
    return new KeyMap(
        false,
        SAMPLE_KEYS,
        "Each cell is one of " + count(SAMPLE_KEYS) + " sample keys.",
        placements.stream().map(KeyMap::sample).toList());
  }

  /** Adds {@code ring}, and {@code maps}: for each, a flat list of run lengths and node numbers. */
  void addTo(ObjectNode json, Palette palette) {
    double scale = Math.min(1, MAX_RESOLUTION / size);
    ArrayNode maps = json.put("ring", ring).putArray("maps");
    for (List<Range> all : ranges) {
      ArrayNode runs = maps.addArray();
      long drawn = 0;
      for (Range range : all) {
        long end = Math.round(Math.min(size, new Range(0, range.last(), "").size()) * scale);
        if (end > drawn) {
          runs.add(end - drawn).add(palette.number(range.node()));
          drawn = end;
        }
      }
    }
  }

  private static List<Range> sample(Placement placement) {
    return LongStream.range(0, SAMPLE_KEYS)
        .mapToObj(
            i ->
                new Range(i, i, placement.locate(Long.toHexString(i * 0x9E3779B97F4A7C15L)).name()))
        .toList();
  }
}
