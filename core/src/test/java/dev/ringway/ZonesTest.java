package dev.ringway;

import static dev.ringway.Samples.keys;
import static dev.ringway.Samples.names;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ZonesTest {
  /** One node for each letter, in the zone of that letter; a dash is a node without a zone. */
  private static List<Node> zoned(String zones) {
    return IntStream.range(0, zones.length())
        .mapToObj(
            i ->
                Node.of("n" + i + ":1")
                    .withZone(zones.charAt(i) == '-' ? null : zones.substring(i, i + 1)))
        .toList();
  }

  @ParameterizedTest
  @MethodSource("dev.ringway.Strategy#names")
  void replicasAreThePlainOrderDealtOutOverTheZonesInRounds(String strategy) {
    Placement plain = Strategy.named(strategy).place(zoned("---------"));
    for (String zones : List.of("xxxyyyzzz", "xxxxxxxxy", "xy-xy-xxz", "xxxxxxxxx", "abcdefghi")) {
      Placement placement = plain.withNodes(zoned(zones));
      for (String key : keys(60)) {
        List<String> expected = new ArrayList<>(names(plain.replicas(key, 9)));
        Map<Optional<String>, Integer> met = new HashMap<>();
        Map<String, Integer> round = new HashMap<>();
        for (String name : expected) {
          round.put(name, met.merge(placement.node(name).orElseThrow().zone(), 1, Integer::sum));
        }
        expected.sort(Comparator.comparing(round::get));

        assertThat(placement.locate(key).name()).isEqualTo(plain.locate(key).name());
        for (int count : new int[] {1, 2, 4, 9}) {
          assertThat(names(placement.replicas(key, count))).isEqualTo(expected.subList(0, count));
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"ring", "rendezvous"})
  void addingOrRemovingANodeChangesAtMostOneReplica(String strategy) {
    Random random = new Random(16);
    int changes = 0;
    for (int trial = 0; trial < 40; trial++) {
      List<Node> nodes = new ArrayList<>();
      for (int i = 2 + random.nextInt(9); i > 0; i--) {
        nodes.add(Node.of("n" + i, 1 + random.nextInt(3)).withZone("z" + random.nextInt(4)));
      }
      Placement larger = Strategy.named(strategy).place(nodes);
      String extra = nodes.get(random.nextInt(nodes.size())).name();
      Placement smaller = larger.without(extra);
      for (String key : keys(50)) {
        for (int count = 1; count < nodes.size(); count++) {
          Set<String> gained = new HashSet<>(names(larger.replicas(key, count)));
          names(smaller.replicas(key, count)).forEach(gained::remove);
          assertThat(gained).isSubsetOf(extra);
          changes += gained.size();
        }
      }
    }
    assertThat(changes).isPositive();
  }

  @ParameterizedTest
  @ValueSource(strings = {"ring", "rendezvous", "maglev"})
  void aRouterFollowsTheReplicasAsNodesGoDownAndSaysWhere(String strategy) {
    Placement placement = Strategy.named(strategy).place(zoned("xxxyyz"));
    for (String key : keys(50)) {
      Router<String> router = Router.of(placement, Node::name);
      for (Node replica : placement.replicas(key, 6)) {
        assertThat(router.route(key)).isEqualTo(replica.name());
        assertThat(router.locate(key)).isEqualTo(replica);
        assertThat(router.locate(key.getBytes(UTF_8))).isEqualTo(replica);
        assertThat(router.locate(42L).name()).isEqualTo(router.route(42L));
        router.markDown(replica.name());
      }
    }
  }

  @Test
  void aHotKeySpillsIntoTheOtherZonesFirst() {
    Placement placement = Strategy.ring().place(zoned("xxxxyz"));
    BoundedLoads<String> loads = Router.of(placement, Node::name).boundedLoads(0);

    assertThat(IntStream.range(0, 6).mapToObj(i -> loads.acquire("hot").node()))
        .isEqualTo(placement.replicas("hot", 6));
  }

  @Test
  void aRouterTakesUpANewZoneAndKeepsTheNodesTarget() {
    Router<Object> router = Router.of(Strategy.ring().place(zoned("--")), node -> new Object());

    assertThat(router.update(zoned("xy"))).isEmpty();
    assertThat(router.placement().nodes()).isEqualTo(zoned("xy"));
  }

  @Test
  void aZoneIsPartOfANodeAndOutlivesItsOtherChanges() {
    Node node = Node.of("a").withZone("east").withWeight(2).withAddress("redis://h");

    assertThat(node)
        .hasToString("a=redis://h (weight 2) in east")
        .isNotEqualTo(node.withZone(null));
    for (String bad : List.of(" ", "a\nb", "z".repeat(1025), "redis://:secret@h")) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> node.withZone(bad))
          .withMessageContaining("zone")
          .withMessageNotContaining("secret");
    }
  }

  @Test
  void zonesOnOnlySomeNodesEarnAWarning() {
    assertThat(Strategy.ring().place(zoned("xy-")).warnings())
        .containsExactly("only 2 of 3 nodes have a zone; the others count as one more zone");
    assertThat(Strategy.ring().place(zoned("xyz")).warnings()).isEmpty();
  }
}
