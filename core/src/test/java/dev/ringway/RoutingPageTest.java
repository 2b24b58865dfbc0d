package dev.ringway;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringway.testing.Docs;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class RoutingPageTest {
  private final List<URI> sent = new ArrayList<>();

  @Test
  void thePageShowsTheseExamples() {
    Docs.assertExamplesAreIn("docs/routing.md", RoutingPageTest.class);
  }

  @Test
  void theExamplesRunInOrder() {
    Placement placement = Strategy.ring().place(List.of(Node.of("a"), Node.of("b"), Node.of("c")));
    Router<URI> router =
        Router.of(placement, node -> URI.create("http://" + node.name() + ".example"));
    URI server = router.route("user:42");
    assertThat(server).hasHost(placement.locate("user:42").name() + ".example");

    List<URI> retired = router.update(List.of(Node.of("a"), Node.of("b", 2), Node.of("d")));
    assertThat(retired).containsExactly(URI.create("http://c.example"));

    router.markDown("a");
    URI standIn = router.route("user:1");
    Node itsNode = router.locate("user:1");
    router.markUp("a");
    assertThat(standIn.getHost()).isIn("b.example", "d.example").startsWith(itsNode.name());

    BoundedLoads<URI> bounded = router.boundedLoads(0.25);
    try (Lease<URI> lease = bounded.acquire("video:7")) {
      send(lease.target());
    }
    assertThat(sent).containsExactly(router.route("video:7"));
    assertThat(bounded.loads()).isEmpty();
  }

  private void send(URI target) {
    sent.add(target);
  }
}
