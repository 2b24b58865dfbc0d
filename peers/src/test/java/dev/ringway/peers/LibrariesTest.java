package dev.ringway.peers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.Strategy;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Ringway beside the peers that are Java libraries, on random nodes, weights and keys. */
class LibrariesTest {
  static IntStream seeds() {
    return IntStream.rangeClosed(1, 24);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void spymemcachedAgrees(int seed) {
    Draws draws = new Draws(seed);
    List<Node> nodes =
        draws.nodes(
            seed % 8 < 2 ? 25 : 1 + draws.random.nextInt(120),
            List.of(0, 1, 5, 1000).get(seed % 4),
            () -> draws.address().replaceFirst("^.*[02468]:", "cache.example/$0"));
    assertAgree(Strategy.named("spymemcached").place(nodes), SpymemcachedOriginal.of(nodes), draws);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void dubboAgrees(int seed) {
    Draws draws = new Draws(seed);
    // Ports such as 1 and 11 on one host share labels, and so points.
    List<Node> nodes =
        draws.nodes(
            1 + draws.random.nextInt(40),
            0,
            () -> seed % 3 == 0 ? "host.example:" + draws.random.nextInt(1, 60) : draws.address());
    int points = seed % 2 == 0 ? 160 : draws.random.nextInt(4, 400);
    Placement placement = Strategy.named("dubbo").withPoints(points).place(nodes);
    assertAgree(placement, DubboOriginal.of(nodes, points), draws);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void jedisAgrees(int seed) {
    Draws draws = new Draws(seed);
    List<Node> nodes =
        draws.nodes(1 + draws.random.nextInt(40), seed % 5, () -> draws.text(6, Draws.PRINTABLE));
    boolean named = seed % 2 == 0;
    boolean tagged = seed % 4 < 2;
    Strategy strategy = Strategy.named(named ? "jedis-named" : "jedis");
    Placement placement = (tagged ? strategy.withHashTag("{}") : strategy).place(nodes);
    assertAgree(placement, JedisOriginal.of(nodes, named, tagged), draws);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void guavaAgrees(int seed) {
    Draws draws = new Draws(seed);
    List<Node> nodes = draws.nodes(1 + draws.random.nextInt(1 << (seed / 2)), 0, draws::address);
    assertAgree(Strategy.named("guava").place(nodes), GuavaOriginal.of(nodes), draws);
  }

  private static void assertAgree(Placement placement, Original<?> original, Draws draws) {
    List<String> keys = new ArrayList<>(draws.keys(2000, Draws.WITH_LINE_ENDS));
    keys.add("");
    // A point's label, used as a key, lands exactly on that point.
    for (Node node : placement.nodes()) {
      List.of("-0", "0", "*0").forEach(suffix -> keys.add(node.name() + suffix));
    }
    keys.add("SHARD-0-NODE-0");
    Draws.owners(placement, keys)
        .forEach((key, owner) -> assertThat(owner).as(key).isEqualTo(original.owner(key)));
  }
}
