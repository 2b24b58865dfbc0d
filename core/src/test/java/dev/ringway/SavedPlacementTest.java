package dev.ringway;

import static dev.ringway.Samples.nodes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;
import org.junit.jupiter.params.provider.MethodSource;

class SavedPlacementTest {
  /** Format 1, spelled out field by field. Every later release must read it. */
  private static final byte[] FORMAT_1 =
      hex(
          "525750 01 05736c6f7473" // RWP, version, "slots"
              + "03 0468617368 056372633136" // three settings; hash crc16
              + "05736c6f7473 03333030" // slots 300
              + "08686173682d746167 027b7d" // hash-tag {}
              + "02 0161 00 00" // two nodes; "a", no weight, no address
              + "02c3a9 c008 0972656469733a2f2f68" // "é", 2.5, "redis://h"
              + "03 0a01 c80100 5a01" // three runs: 10 é, 200 a, 90 é
              + "b5c12cb9");

  /** Format 2, which adds prefixes and zones. Every later release must read it too. */
  private static final byte[] FORMAT_2 =
      hex(
          "525750 02 05736c6f7473" // RWP, version, "slots"
              + "02 0468617368 0478786833" // two settings; hash xxh3
              + "05736c6f7473 03333030" // slots 300
              + "02 0372713a 03c3a93a" // two prefixes; "rq:", "é:"
              + "01 0161 00 00 00" // one node; "a", no weight, no address, no zone
              + "01 ac0200" // one run: 300 a
              + "e2d24489");

  private static final byte[] FORMAT_2_WITH_ZONES =
      hex(
          "525750 02 046a756d70" // RWP, version, "jump"
              + "01 0468617368 0478786833 00" // one setting, hash xxh3; no prefixes
              + "02 0161 00 00 03c3a931" // two nodes; "a", no weight, no address, zone "é1"
              + "0162 00 00 00 00" // "b", with none of the three; no runs
              + "17e2c1e5");

  static final List<byte[]> FORMATS = List.of(FORMAT_1, FORMAT_2, FORMAT_2_WITH_ZONES);

  private static final Placement PLACEMENT =
      Strategy.slots()
          .withHash("crc16")
          .withSlots(300)
          .withHashTag("{}")
          .place(
              List.of(Node.of("a"), Node.of("é", 2.5).withAddress("redis://h")),
              List.of(new Range(0, 9, "é"), new Range(10, 209, "a"), new Range(210, 299, "é")));

  @Test
  void formatOneIsWrittenAndReadByteForByte() {
    assertThat(PLACEMENT.save()).isEqualTo(FORMAT_1);
    Placement restored = Placement.restore(FORMAT_1);
    assertThat(restored.strategy()).isEqualTo(PLACEMENT.strategy());
    assertThat(restored.nodes()).isEqualTo(PLACEMENT.nodes());
    assertThat(restored.nodes()).extracting(Node::weightStated).containsExactly(false, true);
    assertThat(restored.layout()).isEqualTo(PLACEMENT.layout());
  }

  @Test
  void formatTwoIsWrittenOnlyWhileThereArePrefixes() {
    Strategy strategy = Strategy.slots().withSlots(300).withTogether(List.of("é:", "rq:"));
    assertThat(strategy.place(nodes("a")).save()).isEqualTo(FORMAT_2);
    assertThat(Placement.restore(FORMAT_2).strategy()).isEqualTo(strategy);

    Placement grouped = PLACEMENT.withStrategy(PLACEMENT.strategy().withTogether(List.of("rq:")));
    assertThat(grouped.withStrategy(PLACEMENT.strategy()).save()).isEqualTo(FORMAT_1);
  }

  @Test
  void formatTwoIsWrittenOnlyWhileThereAreZones() {
    Placement zoned = Strategy.jump().place(List.of(Node.of("a").withZone("é1"), Node.of("b")));

    assertThat(zoned.save()).isEqualTo(FORMAT_2_WITH_ZONES);
    assertThat(Placement.restore(FORMAT_2_WITH_ZONES)).isEqualTo(zoned);
    assertThat(zoned.withNodes(nodes("a", "b")).save()).startsWith(hex("525750 01"));
  }

  @ParameterizedTest
  @MethodSource("dev.ringway.Strategy#names")
  void aRestoredPlacementEqualsItsOriginalAndNoOther(String name) {
    Placement first = Strategy.named(name).place(nodes("a:1", "b:1"));
    Placement original = first.with(Node.of("c:1").withZone("z").withAddress("redis://c"));

    assertThat(Placement.restore(original.save()))
        .isEqualTo(original)
        .hasSameHashCodeAs(original)
        .isNotEqualTo(first.with(Node.of("c:1").withZone("z")))
        .isNotEqualTo(first.with(Node.of("c:1").withAddress("redis://c")))
        .isNotEqualTo(original.withStrategy(original.strategy().withTogether(List.of("p"))));
  }

  @Test
  void placementsOfEqualNodesDifferExactlyWhereTheirOwnersDo() {
    Placement grown = Strategy.slots().place(nodes("a", "b")).with(Node.of("c"));
    assertThat(grown).isNotEqualTo(Strategy.slots().place(grown.nodes()));

    // Given any weight, spymemcached rounds 25 nodes down to 156 points each.
    List<Node> plain = Samples.numbered("10.0.0.1:", 25);
    List<Node> weighed = plain.stream().map(node -> node.withWeight(1)).toList();
    Strategy spymemcached = Strategy.named("spymemcached");
    assertThat(spymemcached.place(plain)).isNotEqualTo(spymemcached.place(weighed));
    assertThat(Strategy.ring().place(plain)).isEqualTo(Strategy.ring().place(weighed));
  }

  @ParameterizedTest
  @FieldSource("FORMATS")
  void everyFlippedBitAndEveryTruncationIsRefused(byte[] saved) {
    for (int bit = 0; bit < saved.length * 8; bit++) {
      byte[] flipped = saved.clone();
      flipped[bit / 8] ^= (byte) (1 << (bit % 8));
      byte[] cut = Arrays.copyOf(saved, bit / 8);
      assertThatIllegalArgumentException().isThrownBy(() -> Placement.restore(flipped));
      assertThatIllegalArgumentException().isThrownBy(() -> Placement.restore(cut));
    }
  }

  @ParameterizedTest
  @FieldSource("FORMATS")
  void anyByteBehindAValidChecksumIsReadOrRefusedButNeverCrashes(byte[] saved) {
    int refused = 0;
    for (int at = 3; at < saved.length - 4; at++) {
      for (int value = 0; value < 256; value += 3) {
        byte[] altered = sealed(saved, at, value);
        Throwable thrown = catchThrowable(() -> Placement.restore(altered));
        if (thrown != null) {
          assertThat(thrown).isInstanceOf(IllegalArgumentException.class);
          refused++;
        }
      }
    }
    assertThat(refused).isPositive();
  }

  @Test
  void aNewerFormatAsksForAnUpgradeAndFormatZeroIsNone() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Placement.restore(sealed(FORMAT_1, 3, 3)))
        .withMessageContainingAll("format 3", "upgrade");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Placement.restore(sealed(FORMAT_1, 3, 0)));
  }

  @Test
  void aCallersOwnHashOrLabelsCannotBeSaved() {
    Strategy ring = Strategy.ring();
    for (Strategy own : List.of(ring.withHash((b, o, l) -> l), ring.withLabels((n, i) -> n + i))) {
      assertThatIllegalStateException()
          .isThrownBy(() -> own.place(nodes("a")).save())
          .withMessageContaining("own hash or labels");
    }
  }

  private static byte[] hex(String spaced) {
    return HexFormat.of().parseHex(spaced.replace(" ", ""));
  }

  private static byte[] sealed(byte[] saved, int at, int value) {
    byte[] bytes = saved.clone();
    bytes[at] = (byte) value;
    CRC32 crc = new CRC32();
    crc.update(bytes, 0, bytes.length - 4);
    return ByteBuffer.wrap(bytes).putInt(bytes.length - 4, (int) crc.getValue()).array();
  }
}
