package dev.ringway.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringway.Movement;
import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.Strategy;
import dev.ringway.testing.Docs;
import dev.ringway.testing.Programs;
import dev.ringway.testing.Slow;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

@Slow
class AnalysisDocsTest {
  private static final String PAGE = "docs/analysis.md";

  @Test
  void theExampleRuns() {
    List<Node> nodes = List.of(Node.of("a"), Node.of("b"), Node.of("c"));
    Placement placement = Strategy.slots().place(nodes);

    Analysis analysis = Analysis.of(placement, Views.defaults());
    double peak = analysis.balance().peakToFair();

    Movement movement = Movement.between(placement, placement.with(Node.of("d")));
    Plan plan = Plan.of(movement, Keys.of(List.of("user:1", "user:2", "user:3")));

    Comparison comparison = Comparison.of(nodes, Comparison.strategies(nodes.size()));
    Strategy best = comparison.recommended().orElseThrow();

    assertThat(peak).isEqualTo(5462 / 16384.0 / (1 / 3.0));
    assertThat(plan.basis()).isEqualTo(new Basis(Basis.Kind.KEYS, 3));
    assertThat(best.name()).isEqualTo("rendezvous");
    Docs.assertExamplesAreIn(PAGE, AnalysisDocsTest.class);
  }

  /** The page's figures were computed independently of Ringway. */
  @Test
  void tenMillionKeysFallAsTheTableSays() throws IOException {
    List<String> command = new ArrayList<>(Programs.java(TenMillionKeys.class));
    // Sixty million digests need the optimizing compiler.
    command.remove("-XX:TieredStopAtLevel=1");

    List<String> printed = Programs.run(command).lines().toList();

    assertThat(printed).hasSize(6);
    assertThat(Files.readAllLines(Docs.root().resolve(PAGE))).containsAll(printed);
  }
}
