package dev.ringway;

import static dev.ringway.Samples.holdings;
import static dev.ringway.Samples.nodes;
import static dev.ringway.Samples.numbered;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class PeerQuirksTest {
  @Test
  void ordinaryPlacementsHaveNoWarnings() {
    assertThat(Strategy.names())
        .allMatch(name -> Strategy.named(name).place(numbered("n", 5)).warnings().isEmpty());
  }

  @Test
  void aNodeWithoutPointsIsNamedAndIsTheLastResort() {
    List<Node> nodes = List.of(Node.of("big", 1000), Node.of("small"));
    for (String name : List.of("twemproxy", "libmemcached", "spymemcached")) {
      Placement placement = Strategy.named(name).place(nodes);
      assertThat(placement.warnings())
          .containsExactly("node 'small' gets no keys from strategy '" + name + "'");
      assertThat(placement.replicas("k", 2)).isEqualTo(nodes);
      Router<String> router = Router.of(placement, Node::name);
      router.markDown("big");
      assertThat(router.route("k")).isEqualTo("small");
    }
  }

  @Test
  void manyIdleNodesAreCountedRatherThanAllNamed() {
    Placement placement = Strategy.slots().place(numbered("n", 50)).withWeight("n0", 1e9);
    assertThat(placement.warnings()).hasSize(9).endsWith("49 nodes in all get no keys");
  }

  @Test
  void twemproxysCrc32IsWarnedOfAndItsLayoutShowsTheOneNodeThatKeysReach() {
    Placement placement = Strategy.named("twemproxy").withHash("crc32").place(numbered("n", 5));
    assertThat(placement.warnings())
        .singleElement()
        .asString()
        .contains("crc32", "one node of the 5");
    assertThat(holdings(placement)).containsEntry(placement.locate("k").name(), 32_768.0);
  }

  @Test
  void dubbosRoundingOfPointsAndLibmemcachedsLimitAreWarnedOf() {
    assertThat(Strategy.named("dubbo").withPoints(50).place(nodes("a")).warnings())
        .containsExactly("Dubbo makes points in fours: 50 points give 48");
    assertThat(Strategy.named("libmemcached").place(numbered("n", 101)).warnings())
        .singleElement()
        .asString()
        .contains("above 100 servers");
  }

  @Test
  void statingAWeightOfOneRebuildsASpymemcachedRing() {
    Placement plain = Strategy.named("spymemcached").place(numbered("n", 25));
    assertThat(plain.withWeight("n0", 1).layout()).isNotEqualTo(plain.layout());
  }
}
