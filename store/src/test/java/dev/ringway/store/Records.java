package dev.ringway.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringway.Node;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Test data, and the invariants that tests end with. */
public final class Records {
  private Records() {}

  public static byte[] bytes(String text) {
    return text.getBytes(UTF_8);
  }

  public static String text(byte[] bytes) {
    return new String(bytes, UTF_8);
  }

  public static List<Node> nodes(String... names) {
    return Arrays.stream(names).map(Node::of).toList();
  }

  public static List<String> names(Store store) {
    return store.placement().nodes().stream().map(Node::name).toList();
  }

  /** Stores this many records, and returns them as a model. */
  public static Map<String, String> fill(Store store, int count) {
    Map<String, String> model = new TreeMap<>();
    for (int i = 0; i < count; i++) {
      model.put("key:" + i, "value:" + i);
    }
    store.putAll(
        model.entrySet().stream().map(e -> Entry.of(e.getKey(), bytes(e.getValue()))).toList());
    return model;
  }

  /** Asserts that a scan gives exactly the model, each key once. */
  public static void assertScans(Store store, Map<String, String> model) {
    Map<String, String> found =
        store.scan().collect(Collectors.toMap(e -> text(e.key()), e -> text(e.value())));
    assertThat(found).isEqualTo(model);
  }

  /**
   * Asserts that the cluster is stable, and has exactly the model's keys, on their owners alone.
   */
  public static void assertHolds(Store store, Map<String, String> model) {
    Verification verification = store.verify();
    assertThat(verification.ok()).as("%s", verification).isTrue();
    assertThat(verification.keys()).isEqualTo(model.size());
    assertScans(store, model);
    List<byte[]> keys = model.keySet().stream().map(Records::bytes).toList();
    assertThat(store.getAll(keys).stream().map(value -> text(value.orElseThrow())).toList())
        .isEqualTo(List.copyOf(model.values()));
  }

  /** Returns a cluster's SQLite files, in name order. */
  public static List<Path> shardFiles(Path cluster) throws IOException {
    try (Stream<Path> files = Files.list(cluster.resolve("shards"))) {
      return files.filter(file -> file.toString().endsWith(".db")).sorted().toList();
    }
  }

  /** Returns options that interrupt the calling thread when the first batch has moved. */
  public static ChangeOptions stoppingMidway() {
    Thread caller = Thread.currentThread();
    return ChangeOptions.defaults()
        .withRate(200)
        .withProgress(
            progress -> {
              if (progress.movedKeys() > 0) {
                caller.interrupt();
              }
            });
  }

  /** Starts adding a node, and leaves the change unfinished with some keys moved. */
  public static void addHalfway(Store store, Node node) {
    try {
      store.change(placement -> placement.with(node), stoppingMidway());
      throw new AssertionError("the change ran to its end");
    } catch (StoreException e) {
      assertThat(Thread.interrupted()).as("the interrupt is kept").isTrue();
      assertThat(e).hasMessageContaining("resume or abort");
    }
  }
}
