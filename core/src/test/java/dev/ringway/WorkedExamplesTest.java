package dev.ringway;

import static dev.ringway.Samples.holdings;
import static dev.ringway.Samples.nodes;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringway.Movement.Flow;
import dev.ringway.Movement.Transfer;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.Test;

/** Answers that were computed without Ringway, or can be checked by eye. */
class WorkedExamplesTest {
  /** A node's name lists its points, separated by commas, and a key is its own hash. */
  private static final Strategy BY_EYE =
      Strategy.ring()
          .withHash(
              (bytes, offset, length) -> Long.parseLong(new String(bytes, offset, length, UTF_8)))
          .withPoints(2)
          .withLabels(
              (name, index) -> {
                String[] points = name.split(",", -1);
                return points[index % points.length];
              });

  private static final List<Range> THREE_RANGES =
      List.of(new Range(0, 5499, "A"), new Range(5500, 10999, "B"), new Range(11000, 16383, "C"));

  @Test
  void aSha1RingWithOnePointPerNodeWrapsPastItsLastPoint() {
    Hash sha1 = digestModulo(DigestUtils::sha1, (1L << 32) - 1);
    Placement ring =
        Strategy.ring()
            .withHash(sha1)
            .withPoints(1)
            .withLabels((name, index) -> name)
            .place(nodes("192.168.1.1:80", "192.168.1.2:80", "192.168.1.3:80"));

    assertThat(ring.layout().orElseThrow().ranges())
        .extracting(Range::last)
        .containsExactly(83160813L, 1705629394L, 3271985576L, 0xFFFFFFFFL);
    assertThat(Stream.of("123", "xxx", "1").map(sha1::hash))
        .containsExactly(1661316549L, 2819104067L, 4273374753L);
    assertThat(owners(ring, "123", "xxx", "1"))
        .containsExactly("192.168.1.2:80", "192.168.1.3:80", "192.168.1.1:80");
  }

  @Test
  void md5ModuloThreeSpreadsThreeKeys() {
    Placement modulo =
        Strategy.modulo().withHash(digestModulo(DigestUtils::md5, 3)).place(nodes("0", "1", "2"));
    assertThat(owners(modulo, "hello-b", "hello-c", "hello-e")).containsExactly("0", "1", "2");
  }

  @Test
  void anMd5RingPassesAKeyOnWhenItsOwnerLeaves() {
    Placement ring =
        Strategy.ring()
            .withHash(digestModulo(DigestUtils::md5, 1L << 32))
            .withPoints(3)
            .withLabels((name, index) -> name + "_" + index)
            .place(Samples.numbered("cache-", 3));
    assertThat(ring.locate("hello_world").name()).isEqualTo("cache-0");
    assertThat(ring.without("cache-0").locate("hello_world").name()).isEqualTo("cache-1");
  }

  @Test
  void aKeyBelongsToTheFirstPointAtOrAfterIt() {
    Placement ring = BY_EYE.place(nodes("1", "100", "500"));
    assertThat(owners(ring, "0", "1", "2", "100", "101", "500", "501", "4294967295"))
        .containsExactly("1", "1", "100", "100", "500", "500", "1", "1");
  }

  @Test
  void pointsAtBothEndsOfTheRingOwnTheirPositions() {
    Placement ring = BY_EYE.place(nodes("0", "4294967295"));
    assertThat(owners(ring, "0", "1", "4294967295"))
        .containsExactly("0", "4294967295", "4294967295");
    assertThat(ring.layout().orElseThrow().ranges())
        .containsExactly(new Range(0, 0, "0"), new Range(1, 0xFFFFFFFFL, "4294967295"));
  }

  @Test
  void pointsBunchedAtEitherEndOfTheRingAreEachFound() {
    for (long start : new long[] {0, (1L << 32) - 3000}) {
      Placement ring =
          BY_EYE.place(
              LongStream.range(0, 1000).mapToObj(i -> Node.of("" + (start + 3 * i))).toList());
      for (long key = 0; key < 3000; key++) {
        long point = (key + 2) / 3 * 3 % 3000;
        assertThat(ring.locate("" + (start + key)).name()).isEqualTo("" + (start + point));
      }
    }
  }

  @Test
  void aSharedPointGoesToTheSmallerNameAndComesBackWhenThatLeaves() {
    for (List<Node> order : List.of(nodes("10,50", "50", "90"), nodes("90", "50", "10,50"))) {
      Placement ring = BY_EYE.place(order);
      assertThat(ring.locate("40").name()).isEqualTo("10,50");
      assertThat(ring.warnings()).containsExactly("node '50' gets no keys from strategy 'ring'");
      assertThat(ring.without("10,50").locate("40").name()).isEqualTo("50");
    }
  }

  @Test
  void aNewPointTakesExactlyTheArcBeforeIt() {
    Placement ring = BY_EYE.place(nodes("1", "100", "500", "1000"));
    assertThat(transfers(ring, ring.with(Node.of("800"))))
        .containsExactly(new Transfer(501, 800, "1000", "800"));
  }

  @Test
  void aRemovedPointGivesExactlyItsArcToTheNext() {
    Placement ring = BY_EYE.place(nodes("1", "100", "500", "800", "1000"));
    assertThat(transfers(ring, ring.without("500")))
        .containsExactly(new Transfer(101, 500, "500", "800"));
  }

  @Test
  void twoNewPointsInOneArcMoveItOnce() {
    Placement ring = BY_EYE.place(nodes("1", "100", "500", "1500"));
    assertThat(transfers(ring, ring.with(Node.of("800,1000"))))
        .containsExactly(new Transfer(501, 1000, "1500", "800,1000"));
  }

  @Test
  void bothArcsOfARemovedNodeGoStraightToTheSurvivor() {
    Placement ring = BY_EYE.place(nodes("1000,1500", "2000"));
    assertThat(transfers(ring, ring.without("1000,1500")))
        .containsExactly(
            new Transfer(0, 1500, "1000,1500", "2000"),
            new Transfer(2001, 0xFFFFFFFFL, "1000,1500", "2000"));
  }

  @Test
  void aFourthNodeTakesAQuarterOfTheSlotsAndNothingElseMoves() {
    for (Placement three : threeRanges()) {
      Movement movement = Movement.between(three, three.with(Node.of("D")));
      assertThat(movement.flows())
          .containsExactly(
              new Flow("A", "D", 1404 / 16384.0),
              new Flow("B", "D", 1404 / 16384.0),
              new Flow("C", "D", 1288 / 16384.0));
      assertThat(holdings(movement.after())).containsEntry("D", 4096.0);
    }
  }

  @Test
  void aRemovedNodeHandsItsSlotsToTheOthers() {
    for (Placement three : threeRanges()) {
      assertThat(Movement.between(three, three.without("A")).flows())
          .containsExactly(new Flow("A", "B", 2692 / 16384.0), new Flow("A", "C", 2808 / 16384.0));
    }
  }

  private static List<Placement> threeRanges() {
    return Stream.of(Strategy.slots().withHash("crc16"), Strategy.named("redis-cluster"))
        .map(strategy -> strategy.place(nodes("A", "B", "C"), THREE_RANGES))
        .toList();
  }

  private static Hash digestModulo(UnaryOperator<byte[]> digest, long modulus) {
    return (bytes, offset, length) ->
        new BigInteger(1, digest.apply(Arrays.copyOfRange(bytes, offset, offset + length)))
            .mod(BigInteger.valueOf(modulus))
            .longValue();
  }

  private static List<String> owners(Placement placement, String... keys) {
    return Stream.of(keys).map(key -> placement.locate(key).name()).toList();
  }

  private static List<Transfer> transfers(Placement before, Placement after) {
    return Movement.between(before, after).transfers();
  }
}
