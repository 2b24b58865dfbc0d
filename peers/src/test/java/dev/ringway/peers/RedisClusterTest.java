package dev.ringway.peers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.Range;
import dev.ringway.Strategy;
import dev.ringway.testing.Await;
import dev.ringway.testing.Programs;
import dev.ringway.testing.RedisServer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import redis.clients.jedis.Jedis;

/** A master refuses a key that it does not own, so each accepted write confirms an answer. */
class RedisClusterTest {
  private static final Strategy STRATEGY = Strategy.named("redis-cluster");

  private final List<RedisServer> servers = new ArrayList<>();
  private final Map<String, Jedis> masters = new LinkedHashMap<>();

  @AfterEach
  void stop() {
    masters.values().forEach(Jedis::close);
    servers.forEach(RedisServer::close);
  }

  @Test
  void aRealClusterAgreesWhenNewAndAfterResharding() {
    while (servers.size() < 6) {
      RedisServer server = RedisServer.start("--cluster-enabled", "yes");
      servers.add(server);
      masters.put("127.0.0.1:" + server.port(), new Jedis("127.0.0.1", server.port(), 60_000));
    }
    List<String> create =
        new ArrayList<>(List.of(Programs.require("redis-cli"), "--cluster", "create"));
    create.addAll(masters.keySet());
    create.add("--cluster-yes");
    Programs.run(create);
    Await.until(
        "the cluster is up",
        () ->
            masters.values().stream().allMatch(m -> m.clusterInfo().contains("cluster_state:ok")));
    List<Node> nodes = masters.keySet().stream().map(Node::of).toList();
    Draws draws = new Draws(1);

    Placement fresh = STRATEGY.place(nodes);
    assertThat(fresh.layout()).isEqualTo(STRATEGY.place(nodes, reportedRanges()).layout());

    List<String> ids = masters.values().stream().map(Jedis::clusterMyId).toList();
    for (int moved = 0; moved < 300; moved++) {
      int slot = draws.random.nextInt(16_384);
      String to = ids.get(draws.random.nextInt(2));
      masters.values().forEach(master -> master.clusterSetSlotNode(slot, to));
    }
    Placement resharded = STRATEGY.place(nodes, reportedRanges());
    assertThat(resharded.layout()).isNotEqualTo(fresh.layout());
    Draws.owners(resharded, draws.keys(3000, Draws.WITH_LINE_ENDS))
        .forEach((key, owner) -> assertThat(masters.get(owner).set(key, "value")).isEqualTo("OK"));
  }

  private List<Range> reportedRanges() {
    List<Range> ranges = new ArrayList<>();
    for (Object entry : masters.values().iterator().next().clusterSlots()) {
      List<?> range = (List<?>) entry;
      Object port = ((List<?>) range.get(2)).get(1);
      ranges.add(new Range((Long) range.get(0), (Long) range.get(1), "127.0.0.1:" + port));
    }
    return ranges;
  }
}
