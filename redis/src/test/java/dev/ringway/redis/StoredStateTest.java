package dev.ringway.redis;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.store.Store;
import dev.ringway.store.member.ClusterState;
import dev.ringway.store.member.StateFormat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * States of format 2, which every build must open whole. Never write them anew. In each, node b is
 * being added to node a, and only their addresses are replaced.
 */
class StoredStateTest extends RedisCluster {
  @ParameterizedTest
  @CsvSource({
    "copy, true",
    "copy, false",
    "switch, true",
    "switch, false",
    "clear, true",
    "clear, false"
  })
  void aClusterStoppedInMidChangeServesAndGoesEitherWay(String phase, boolean resume)
      throws IOException {
    String text = Files.readString(Path.of("src/test/resources/format-2", phase + ".json"));
    StateFormat format = new StateFormat(phase);
    ClusterState stored = format.read(text);
    assertThat(text).contains("\"format\" : 2");
    Map<String, Node> nodes = Map.of("a", node("a"), "b", node("b"));
    Placement target = addressed(stored.running().target(), nodes);
    for (String name : nodes.keySet()) {
      run(name, "HSET __ringway__ format 1 cluster " + stored.id() + " node " + name + " epoch 3");
    }
    for (int i = 0; i < 40; i++) {
      String key = "key:" + i;
      boolean moves = target.locate(key).name().equals("b");
      boolean switched = moves && phase.equals("clear");
      model.put(key, "true");
      run(switched ? "b" : "a", "SET " + key + " true");
      if (moves) {
        run(switched ? "a" : "b", "SET " + key + " stale");
      }
    }
    ClusterState local =
        new ClusterState(
            stored.id(),
            stored.epoch(),
            addressed(stored.placement(), nodes),
            stored.files(),
            stored.running().to(target, stored.running().discarded()));
    Files.writeString(
        Files.createDirectory(Path.of(location())).resolve("cluster.json"), format.write(local));

    store = Store.open(location(), OPTIONS);
    store.put(keyOn("b", target), bytes("true"));
    assertThat(scanned()).isEqualTo(model);
    assertThat(resume ? store.resume() : store.abort()).isPresent();
    assertThat(store.placement().nodes()).hasSize(resume ? 2 : 1);
    assertHoldsTheModel();
    assertThat(Path.of(location(), "cluster.json")).content().contains("\"format\" : 1");
  }

  private static Placement addressed(Placement placement, Map<String, Node> nodes) {
    return placement.withNodes(
        placement.nodes().stream().map(node -> nodes.get(node.name())).toList());
  }
}
