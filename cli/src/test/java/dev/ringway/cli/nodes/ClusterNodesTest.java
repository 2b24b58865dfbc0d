package dev.ringway.cli.nodes;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringway.Node;
import dev.ringway.Range;
import dev.ringway.cli.input.SavedForm;
import dev.ringway.testing.RedisServer;
import dev.ringway.testing.ServerProcess;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ClusterNodesTest {
  private static final String LISTING =
      """
      <B> 10.0.0.2:7000@17000,b.example,shard-id=1 myself,master - 0 0 2 connected 100-9000 9002 [9002->-<C>]
      <D> 10.0.0.4:7000@17000 slave <A> 0 1700000000000 1 connected
      <A> 10.0.0.1:7000 master,fail? - 0 1700000000000 1 connected 0-99 9001
      <E> 10.0.0.5:7000@17000 master,fail - 1 1 0 disconnected
      <F> 10.0.0.6:7000@17000 master - 0 1 0 connected
      <C> ::1:7001@17001 master - 0 1700000000000 3 connected 9003-16383 [9002-<-<B>]
      vars currentEpoch 3 lastVoteEpoch 0
      """
          .replace("<A>", "a".repeat(40))
          .replace("<B>", "b".repeat(40))
          .replace("<C>", "c".repeat(40))
          .replace("<D>", "d".repeat(40))
          .replace("<E>", "e".repeat(40))
          .replace("<F>", "f".repeat(40));

  @ParameterizedTest
  @EnumSource
  void mastersOwnTheirScatteredSlotsAndNothingInMigration(SavedForm form) {
    ByteArrayOutputStream err = new ByteArrayOutputStream();

    NodeSet set = new NodeSource(form.save(LISTING, err), null, null).read("-");

    assertThat(set.nodes())
        .extracting(Node::name)
        .containsExactly("10.0.0.1:7000", "10.0.0.2:7000", "::1:7001", "10.0.0.6:7000");
    assertThat(set.nodes().get(2).address()).contains("redis://[::1]:7001");
    assertThat(ranges(set))
        .containsExactly(
            new Range(0, 99, "10.0.0.1:7000"),
            new Range(100, 9000, "10.0.0.2:7000"),
            new Range(9001, 9001, "10.0.0.1:7000"),
            new Range(9002, 9002, "10.0.0.2:7000"),
            new Range(9003, 16383, "::1:7001"));
    assertThat(err.toString(UTF_8)).contains("in migration", "left out '10.0.0.5:7000'");
  }

  @Test
  void aListingThatIsNotWholeIsRefused() {
    assertThatThrownBy(() -> read(LISTING.replace(" 9001", "")))
        .hasMessageContaining("slot 9001 has no owner");
    assertThatThrownBy(() -> read(LISTING.replace("0-99", "0-100")))
        .hasMessageContaining("slot 100 is in two");
    assertThatThrownBy(() -> read(LISTING.replace("0-99", "0-")))
        .hasMessageContaining("line 3: '0-' is not a slot");
    assertThatThrownBy(() -> read(LISTING.replace(" 1 1 0 disconnected", "")))
        .hasMessageContaining("line 4");
  }

  @Test
  void readsWhatARealServerPrintsAndSaves() throws IOException {
    try (RedisServer redis =
        RedisServer.start(
            "--cluster-enabled", "yes", "--cluster-port", "" + ServerProcess.freePort())) {
      redis.cli("cluster", "addslotsrange", "0", "16383");
      redis.cli("cluster", "saveconfig");

      NodeSet printed = read(redis.cli("cluster", "nodes"));

      assertThat(ranges(printed))
          .containsExactly(new Range(0, 16383, redis.cli("cluster", "myid")));
      assertThat(read(Files.readString(redis.process().folder().resolve("nodes.conf"))))
          .isEqualTo(printed);
    }
  }

  private static List<Range> ranges(NodeSet set) {
    return set.place(set.strategy().orElseThrow()).layout().orElseThrow().ranges();
  }

  private static NodeSet read(String file) {
    return new NodeSource(SavedForm.CLEAN.save(file), null, null).read("-");
  }
}
