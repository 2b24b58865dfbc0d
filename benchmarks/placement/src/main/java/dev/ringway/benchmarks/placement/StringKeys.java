package dev.ringway.benchmarks.placement;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.dynatrace.hash4j.hashing.Hashing;
import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.Range;
import dev.ringway.Strategy;
import dev.ringway.peers.DubboOriginal;
import dev.ringway.peers.GuavaOriginal;
import dev.ringway.peers.JedisOriginal;
import dev.ringway.peers.SpymemcachedOriginal;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.ishugaliy.allgood.consistent.hash.HashRing;
import org.ishugaliy.allgood.consistent.hash.node.SimpleNode;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.infra.Blackhole;
import redis.clients.jedis.util.JedisClusterCRC16;

/** From a {@code String} key to its node. Every ring has 160 points per node. */
public class StringKeys extends JmhSettings {
  private static final int POINTS = 160;

  /** A strategy, another ring, or the original of a strategy. */
  @Param({
    "ring",
    "treemap",
    "allgood",
    "spymemcached",
    "spymemcached-original",
    "dubbo",
    "dubbo-original",
    "jedis",
    "jedis-original",
    "guava",
    "guava-original",
    "redis-cluster",
    "redis-cluster-original"
  })
  public String subject;

  @Param({"10", "100", "1000", "10000"})
  public int nodes;

  @Param("false")
  public boolean mixed;

  private String[] keys;
  private Function<String, ?> lookup;
  private int start;

  /** Returns the benchmark for 100 nodes, ready to be called without JMH. */
  static StringKeys of(String subject, String[] keys) {
    StringKeys made = new StringKeys();
    made.subject = subject;
    made.nodes = 100;
    made.prepare(keys);
    return made;
  }

  @Setup
  public void prepare() {
    prepare(Workload.text(mixed));
  }

  private void prepare(String[] keys) {
    this.keys = keys;
    lookup = lookup(subject, Workload.nodes(nodes));
  }

  @Benchmark
  @OperationsPerInvocation(Workload.STRIDE)
  public void locate(Blackhole hole) {
    start = Workload.next(start);
    for (int i = start; i < start + Workload.STRIDE; i++) {
      hole.consume(lookup.apply(keys[i]));
    }
  }

  static Function<String, ?> lookup(String subject, List<Node> nodes) {
    return switch (subject) {
      case "treemap" -> treeMap(nodes);
      case "allgood" -> allgood(nodes);
      case "spymemcached-original" -> SpymemcachedOriginal.of(nodes).locator();
      case "dubbo-original" -> DubboOriginal.of(nodes, POINTS).locator();
      case "jedis-original" -> JedisOriginal.of(nodes, false, false).locator();
      case "guava-original" -> GuavaOriginal.of(nodes).locator();
      case "redis-cluster-original" -> jedisCluster(nodes);
      default -> Strategy.named(subject).place(nodes)::locate;
    };
  }

  /** The usual Java ring, with the points and the hash of {@code ring}. */
  private static Function<String, Node> treeMap(List<Node> nodes) {
    TreeMap<Integer, Node> points = new TreeMap<>();
    for (Node node : nodes) {
      for (int i = 0; i < POINTS; i++) {
        points.put(xxh3(node.name() + "#" + i), node);
      }
    }
    return key -> {
      Map.Entry<Integer, Node> next = points.ceilingEntry(xxh3(key));
      return (next == null ? points.firstEntry() : next).getValue();
    };
  }

  private static Function<String, ?> allgood(List<Node> nodes) {
    List<SimpleNode> members = nodes.stream().map(node -> SimpleNode.of(node.name())).toList();
    return HashRing.<SimpleNode>newBuilder().partitionRate(POINTS).nodes(members).build()::locate;
  }

  /** Jedis's slot function, and a plain array where its client has a map behind a lock. */
  private static Function<String, Node> jedisCluster(List<Node> nodes) {
    Placement placement = Strategy.named("redis-cluster").place(nodes);
    Node[] owners = new Node[16_384];
    for (Range range : placement.layout().orElseThrow().ranges()) {
      Node owner = placement.node(range.node()).orElseThrow();
      Arrays.fill(owners, (int) range.first(), (int) range.last() + 1, owner);
    }
    return key -> owners[JedisClusterCRC16.getSlot(key)];
  }

  private static int xxh3(String text) {
    return (int) Hashing.xxh3_64().hashBytesToLong(text.getBytes(UTF_8));
  }
}
