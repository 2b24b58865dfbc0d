package dev.ringway.proxy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringway.testing.Programs;
import dev.ringway.testing.ServerProcess;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Ten thousand clients at once, on a proxy in a process of its own with a small heap. */
class CrowdTest extends ProxiedCluster {
  private static final int CROWD = 10_000;

  /** Runs a proxy, given its cluster and its port. */
  static final class Standalone {
    private Standalone() {}

    public static void main(String[] arguments) {
      Proxy.start(
          arguments[0],
          ProxyOptions.listeningOn(
              new InetSocketAddress(
                  InetAddress.getLoopbackAddress(), Integer.parseInt(arguments[1]))));
    }
  }

  @Test
  void tenThousandSubscribersAndThenAsManyBlockedClientsFitIn256MegabytesThroughChanges() {
    ServerProcess proxy =
        closing(
            ServerProcess.start(
                (folder, port) ->
                    Programs.java(Standalone.class, "" + temp.resolve("cluster"), "" + port)));
    Talk control = closing(new Talk(proxy.port()));
    List<Talk> crowd = new ArrayList<>();
    for (int i = 0; i < CROWD; i++) {
      crowd.add(closing(new Talk(proxy.port())));
      crowd.get(i).send("SUBSCRIBE all own" + i);
    }
    crowd.forEach(talk -> assertThat(List.of(talk.read(), talk.read())).hasSize(2));
    store.add(node("d"));
    String large = "x".repeat(30_000);
    assertThat(control.call("PUBLISH", "all", large)).isEqualTo((long) CROWD);
    for (int i = 0; i < CROWD; i++) {
      assertThat(((List<?>) crowd.get(i).read()).get(2).equals(large)).isTrue();
      crowd.get(i).send("RESET", "BLPOP " + queue(i) + " 0");
    }
    awaitBlocked(control, CROWD);
    store.remove("a");
    assertThat(servers.get("b").cli("CLIENT", "LIST").lines()).hasSizeLessThan(50);
    control.pipeline(
        IntStream.range(0, CROWD).mapToObj(i -> "RPUSH " + queue(i) + " job").toList());
    for (int i = 0; i < CROWD; i++) {
      assertThat(crowd.get(i).read()).isEqualTo("RESET");
      assertThat(crowd.get(i).read()).isEqualTo(List.of(queue(i), "job"));
    }
    assertThat(proxy.log()).doesNotContain("OutOfMemory");
  }

  /** Half of them wait on one key, and the others each on their own. */
  private static String queue(int client) {
    return client % 2 == 0 ? "common" : "q" + client;
  }
}
