package dev.ringway;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ringway.internal.Settings;
import java.io.ByteArrayOutputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;

/**
 * The saved form of a placement. Numbers are unsigned LEB128, and a text is its length and UTF-8.
 *
 * <pre>
 * "RWP", version, strategy name
 * count, then each setting's name and value
 * in version 2 only: count, then each prefix that is kept together
 * count, then each node's name, weight (its IEEE bits, byte-reversed; 0 if not stated), address
 *     and, in version 2 only, zone
 * count, then each run of slots as its length and its node's index (none if there is no table)
 * CRC-32 of all the above, four bytes, big-endian
 * </pre>
 *
 * <p>A placement without prefixes and zones is written in version 1, which every release reads.
 */
final class PlacementFormat {
  private static final byte[] MAGIC = {'R', 'W', 'P'};
  private static final int PLAIN = 1;
  private static final int EXTENDED = 2;

  private PlacementFormat() {}

  static byte[] write(Placement placement) {
    Strategy strategy = placement.strategy();
    Map<String, String> settings = strategy.settings();
    if (settings.containsValue(Settings.CUSTOM)) {
      throw new IllegalStateException(
          "a placement with a caller's own hash or labels cannot be saved: " + strategy);
    }
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.writeBytes(MAGIC);
    List<String> together = strategy.together();
    boolean extended =
        !together.isEmpty() || placement.nodes().stream().anyMatch(node -> node.zone().isPresent());
    out.write(extended ? EXTENDED : PLAIN);
    text(out, strategy.name());
    number(out, settings.size());
    settings.forEach(
        (name, value) -> {
          text(out, name);
          text(out, value);
        });
    if (extended) {
      number(out, together.size());
      together.forEach(prefix -> text(out, prefix));
    }
    number(out, placement.nodes().size());
    for (Node node : placement.nodes()) {
      text(out, node.name());
      long weight = Long.reverseBytes(Double.doubleToLongBits(node.weight()));
      number(out, node.weightStated() ? weight : 0);
      text(out, node.address().orElse(""));
      if (extended) {
        text(out, node.zone().orElse(""));
      }
    }
    List<Range> table =
        strategy.guarantees().contains(Guarantee.HISTORY_INDEPENDENT)
            ? List.of()
            : placement.layout().orElseThrow().ranges();
    number(out, table.size());
    for (Range range : table) {
      number(out, range.last() - range.first() + 1);
      number(out, placement.list().require(range.node()));
    }
    out.writeBytes(ByteBuffer.allocate(4).putInt(checksum(out.toByteArray(), out.size())).array());
    return out.toByteArray();
  }

  static Placement read(byte[] saved) {
    int end = saved.length - 4;
    if (end <= MAGIC.length || !Arrays.equals(saved, 0, MAGIC.length, MAGIC, 0, MAGIC.length)) {
      throw new IllegalArgumentException("these bytes are not a saved placement");
    }
    int version = Byte.toUnsignedInt(saved[MAGIC.length]);
    if (version > EXTENDED) {
      throw new IllegalArgumentException(
          "the saved placement has format %d; this release reads up to %d: upgrade Ringway"
              .formatted(version, EXTENDED));
    }
    if (version == 0 || ByteBuffer.wrap(saved).getInt(end) != checksum(saved, end)) {
      throw new IllegalArgumentException(
          "the saved placement is damaged: wrong header or checksum");
    }
    try {
      return read(ByteBuffer.wrap(saved, 0, end).position(MAGIC.length + 1), version);
    } catch (BufferUnderflowException | IndexOutOfBoundsException e) {
      throw new IllegalArgumentException("the saved placement is damaged", e);
    }
  }

  private static Placement read(ByteBuffer in, int version) {
    Strategy strategy = Strategy.named(text(in));
    for (long left = number(in); left > 0; left--) {
      strategy = withSetting(strategy, text(in), text(in));
    }
    if (version >= EXTENDED) {
      List<String> together = new ArrayList<>();
      for (long left = number(in); left > 0; left--) {
        together.add(text(in));
      }
      strategy = strategy.withTogether(together);
    }
    List<Node> nodes = new ArrayList<>();
    for (long left = number(in); left > 0; left--) {
      String name = text(in);
      double weight = Double.longBitsToDouble(Long.reverseBytes(number(in)));
      String address = text(in);
      String zone = version >= EXTENDED ? text(in) : "";
      Node node = weight == 0 ? Node.of(name) : Node.of(name, weight);
      nodes.add(
          node.withAddress(address.isEmpty() ? null : address)
              .withZone(zone.isEmpty() ? null : zone));
    }
    List<Range> table = new ArrayList<>();
    long first = 0;
    for (long left = number(in); left > 0; left--) {
      long next = first + number(in);
      table.add(new Range(first, next - 1, nodes.get((int) number(in)).name()));
      first = next;
    }
    if (in.hasRemaining()) {
      throw new IllegalArgumentException("the saved placement is damaged: it has bytes to spare");
    }
    return table.isEmpty() ? strategy.place(nodes) : strategy.place(nodes, table);
  }

  private static Strategy withSetting(Strategy strategy, String name, String value) {
    return switch (name) {
      case "hash" -> strategy.withHash(value);
      case "points" -> strategy.withPoints(Integer.parseInt(value));
      case "slots" -> strategy.withSlots(Integer.parseInt(value));
      case "hash-tag" -> strategy.withHashTag(value);
      default ->
          throw new IllegalArgumentException(
              "the saved placement has the unknown setting '" + name + "': upgrade Ringway");
    };
  }

  private static int checksum(byte[] bytes, int length) {
    CRC32 crc = new CRC32();
    crc.update(bytes, 0, length);
    return (int) crc.getValue();
  }

  private static void number(ByteArrayOutputStream out, long value) {
    long rest = value;
    for (; rest >>> 7 != 0; rest >>>= 7) {
      out.write((int) rest | 0x80);
    }
    out.write((int) rest);
  }

  private static long number(ByteBuffer in) {
    long value = 0;
    for (int shift = 0; ; shift += 7) {
      byte next = in.get();
      value |= (next & 0x7FL) << shift;
      if (next >= 0) {
        return value;
      }
    }
  }

  private static void text(ByteArrayOutputStream out, String value) {
    byte[] bytes = value.getBytes(UTF_8);
    number(out, bytes.length);
    out.writeBytes(bytes);
  }

  private static String text(ByteBuffer in) {
    int length = (int) number(in);
    String value = UTF_8.decode(in.slice(in.position(), length)).toString();
    in.position(in.position() + length);
    return value;
  }
}
