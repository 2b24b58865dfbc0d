package dev.ringway.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringway.Movement;
import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.Strategy;
import dev.ringway.testing.Docs;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReadmeTest {
  @TempDir Path temp;

  @Test
  void theExamplesAreTheOnesHere() {
    Docs.assertExamplesAreIn("README.md", ReadmeTest.class);
    Docs.assertExamplesAreIn("docs/store.md", ReadmeTest.class);
  }

  @Test
  void placingKeys() {
    Placement placement = Strategy.ring().place(List.of(Node.of("a"), Node.of("b", 2)));
    Node owner = placement.locate("user:42");
    List<Node> copies = placement.replicas("user:42", 2);

    Placement grown = placement.with(Node.of("c"));
    double moved = Movement.between(placement, grown).moved(); // about a quarter, all to c

    assertThat(copies).hasSize(2).startsWith(owner);
    assertThat(moved).isBetween(0.2, 0.3);
    assertThat(Movement.between(placement, grown).flows()).allMatch(flow -> flow.to().equals("c"));
  }

  @Test
  void movingData() {
    Path folder = temp;
    try (Store store = Store.create(folder, List.of(Node.of("a"), Node.of("b")))) {
      store.put("user:42", "Ada".getBytes(UTF_8));
      store.add(Node.of("c")); // other threads and processes go on reading and writing
      store.remove("a");
    }
    try (Store store = Store.open(folder)) {
      assertThat(store.get("user:42")).contains("Ada".getBytes(UTF_8));
    }
  }

  @Test
  void changingWithOptions() {
    String folder = temp.toString();
    Store.create(folder, List.of(Node.of("a"), Node.of("b"))).close();
    try (Store store = Store.open(folder)) {
      store.put("session:7", new byte[] {1}, Duration.ofMinutes(30));
      ChangeOptions gently = ChangeOptions.defaults().withRate(5_000);
      store.change(placement -> placement.with(Node.of("c")).withWeight("a", 2), gently);
    }
    try (Store store = Store.open(folder)) {
      assertThat(store.placement().nodes())
          .containsExactly(Node.of("a", 2), Node.of("b"), Node.of("c"));
      assertThat(store.scan()).singleElement().matches(entry -> entry.expiresAt().isPresent());
    }
  }
}
