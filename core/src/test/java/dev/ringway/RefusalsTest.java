package dev.ringway;

import static dev.ringway.Samples.nodes;
import static dev.ringway.Samples.numbered;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

/** Bad input fails at once, and the message names the cause. */
class RefusalsTest {
  private static final Placement ABC = Strategy.ring().place(nodes("a", "b", "c"));

  @Test
  void aNodeNeedsAPrintableNameAndAPositiveWeight() {
    refuses(() -> Node.of(" "), "blank");
    refuses(() -> Node.of("a\tb"), "U+0009");
    refuses(() -> Node.of("a\ud83d"), "U+D83D");
    refuses(() -> Node.of("x".repeat(1025)), "limit is 1024");
    refuses(() -> Node.of("a").withAddress(" "), "blank address");
    for (double weight : new double[] {0, -1, Double.NaN, Double.POSITIVE_INFINITY, 1e13, 1e-10}) {
      refuses(() -> Node.of("a", weight), "node 'a' has weight");
    }
  }

  @Test
  void everyStrategyRefusesNoNodesDuplicatesAndTooMany() {
    List<Node> tooMany = numbered("", 65_537);
    for (String name : Strategy.names()) {
      refuses(() -> Strategy.named(name).place(List.of()), "no nodes");
      refuses(() -> Strategy.named(name).place(nodes("a", "b", "a")), "duplicate node name 'a'");
      refuses(() -> Strategy.named(name).place(tooMany), "limit is 65536");
    }
  }

  @Test
  void aChangeMustNameTheRightNodes() {
    refuses(() -> ABC.without("x"), "unknown node 'x'; the nodes are a, b, c");
    refuses(() -> ABC.withWeight("x", 2), "unknown node 'x'");
    refuses(() -> ABC.with(Node.of("b")), "duplicate node name 'b'");
    refuses(() -> ABC.without("a").without("b").without("c"), "last node");
  }

  @Test
  void aLookupMustBeInRange() {
    refuses(() -> ABC.replicas("k", 0), "0 replicas");
    refuses(() -> ABC.replicas("k", 4), "there are 3 nodes");
    assertThatThrownBy(() -> ABC.locate(new byte[4], 2, 3))
        .isInstanceOf(IndexOutOfBoundsException.class);
    assertThatThrownBy(() -> ABC.locate(new byte[4], 2, -1))
        .isInstanceOf(IndexOutOfBoundsException.class);
  }

  @Test
  void unknownNamesComeWithTheChoices() {
    refuses(() -> Strategy.named("ketama"), "unknown strategy 'ketama'; choose from ring, slots");
    refuses(() -> Strategy.ring().withHash("sha256"), "unknown hash 'sha256'; choose from xxh3");
    refuses(() -> Strategy.named("twemproxy").withHash("xxh3"), "choose from fnv1a_64");
  }

  @Test
  void absurdSizesAreRefusedBeforeAnythingIsBuilt() {
    refuses(() -> Strategy.ring().withPoints(0), "points must be from 1");
    refuses(() -> Strategy.ring().withPoints(Integer.MAX_VALUE), "points must be from 1");
    refuses(() -> Strategy.slots().withSlots(Integer.MAX_VALUE), "slots must be from 1");
    refuses(() -> Strategy.ring().withPoints(1 << 24).place(List.of(Node.of("a", 1e12))), "points");
    for (String name : List.of("ring", "nginx", "jedis", "jedis-named")) {
      refuses(() -> Strategy.named(name).place(List.of(Node.of("a", 1e9))), "160000000000 points");
    }
    refuses(() -> Strategy.named("dubbo").withPoints(1 << 24).place(nodes("a", "b")), "points");
    refuses(() -> Strategy.named("twemproxy").place(List.of(Node.of("a", 1e10))), "sum to at most");
    refuses(() -> Strategy.named("twemproxy-modula").place(List.of(Node.of("a", 1e9))), "4194304");
  }

  @Test
  void aTableMustHaveASlotForEachNodeAndAHashThatReachesThemAll() {
    for (Strategy table :
        List.of(Strategy.slots(), Strategy.rendezvousTable(), Strategy.maglev())) {
      Placement full = table.withSlots(2).place(nodes("a", "b"));
      refuses(() -> full.with(Node.of("c")), "more nodes (3) than slots (2)");
    }
    refuses(() -> Strategy.rendezvousTable().withHash("crc16").place(nodes("a")), "16 bits");
    refuses(() -> Strategy.maglev().withSlots(1000), "prime number of slots, such as 997");
    refuses(() -> Strategy.maglev().withSlots(1), "such as 2");
  }

  @Test
  void explicitRangesMustGiveEachSlotOneKnownOwner() {
    Strategy ten = Strategy.slots().withSlots(10);
    List<Node> a = nodes("a");
    refuses(() -> ten.place(a, List.of(new Range(0, 8, "a"))), "slot 9 has no owner");
    refuses(() -> ten.place(a, List.of(new Range(0, 10, "a"))), "slot 10 is out of range");
    refuses(() -> ten.place(a, List.of(new Range(0, 9, "b"))), "unknown node 'b'");
    refuses(
        () -> ten.place(a, List.of(new Range(0, 5, "a"), new Range(5, 9, "a"))), "slot 5 is in");
    refuses(() -> new Range(5, 4, "a"), "ends before it starts");
    refuses(() -> Strategy.ring().place(a, List.of(new Range(0, 9, "a"))), "takes no slot ranges");
  }

  @Test
  void aSettingThatTheStrategyLacksIsRefusedByName() {
    refuses(() -> Strategy.slots().withPoints(10), "'slots' has no 'points'");
    refuses(() -> Strategy.ring().withSlots(10), "'ring' has no 'slots'");
    refuses(() -> Strategy.named("nginx").withPoints(10), "'nginx' has no 'points'");
    refuses(() -> Strategy.named("guava").withHash("md5"), "'guava' has no 'hash'");
    refuses(() -> Strategy.named("dubbo").withHashTag("{}"), "'dubbo' has no 'hash-tag'");
    refuses(() -> Strategy.named("dubbo").withPoints(3), "at least 4 points");
    refuses(() -> Strategy.named("jedis").withHashTag("[]"), "only the hash tag {}");
    refuses(() -> Strategy.named("twemproxy").withHash(Hash.named("md5")), "twemproxy's hashes");
    refuses(() -> Strategy.ring().withHashTag("{"), "two ASCII characters");
  }

  @Test
  void weightsThatTheStrategyCannotFollowAreRefusedByName() {
    for (String name : Strategy.names()) {
      Strategy strategy = Strategy.named(name);
      List<Node> uneven = List.of(Node.of("a"), Node.of("b", 1.5));
      if (!strategy.guarantees().contains(Guarantee.WEIGHTED)) {
        refuses(() -> strategy.place(uneven), "'" + name + "' has no weights");
      } else if (!Samples.NATIVE.contains(name)) {
        refuses(() -> strategy.place(uneven), "only whole weights, but 'b' has weight 1.5");
      }
    }
  }

  @Test
  void twemproxyRefusesTwoNamesThatItCannotTellApart() {
    refuses(() -> Strategy.named("twemproxy").place(nodes("a", "a:11211")), "one name");
  }

  @Test
  void jumpRefusesToShiftANodeAndNamesTheStrategiesThatCan() {
    Placement jump = Strategy.jump().place(nodes("a", "b", "c"));
    refuses(() -> jump.without("b"), "remove 'b' from the middle of the list; ring, slots");
    refuses(() -> jump.withNodes(nodes("b", "c", "d")), "remove 'a' from the middle");
    refuses(() -> jump.withNodes(nodes("a", "x", "b", "c")), "move 'b'");
    refuses(() -> jump.withNodes(nodes("c", "b", "a")), "move 'a'");
    assertThat(Movement.between(jump, jump.withNodes(nodes("a", "x", "c"))).flows())
        .extracting(flow -> flow.from() + flow.to())
        .containsExactly("bx");
  }

  private static void refuses(ThrowingCallable call, String cause) {
    assertThatIllegalArgumentException().isThrownBy(call).withMessageContaining(cause);
  }
}
