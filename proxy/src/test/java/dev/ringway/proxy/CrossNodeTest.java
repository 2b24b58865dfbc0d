package dev.ringway.proxy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringway.Node;
import dev.ringway.testing.Hop;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/** What {@code --cross-node split} does with commands whose keys are on several nodes. */
class CrossNodeTest extends ProxiedCluster {
  @Test
  void aRenameKeepsTheExpiryAndIsNotifiedAsARename() {
    Proxy proxy = proxy(ProxyOptions::splitAcrossNodes);
    Talk talk = talk(proxy);
    Talk subscriber = talk(proxy);
    String from = keyOn("a");
    String to = keyOn("b");
    talk.pipeline("SET " + from + " v EX 1000", "CONFIG SET notify-keyspace-events EA");
    subscriber.ask("PSUBSCRIBE __keyevent@0__:*");
    assertThat(talk.call("RENAME", from, to)).isEqualTo("OK");
    assertThat((Long) talk.call("TTL", to)).isBetween(900L, 1000L);
    assertThat(talk.ask("DBSIZE")).isEqualTo(1L);
    assertThat(List.of(subscriber.read().toString(), subscriber.read().toString()))
        .anyMatch(message -> message.endsWith("rename_from, " + from + "]"))
        .anyMatch(message -> message.endsWith("rename_to, " + to + "]"));
    assertThat(subscriber.ask("PING")).isEqualTo(List.of("pong", ""));
  }

  @Test
  void aWriteToTheSourceInTheMiddleOfARenameIsNotLost() {
    Hop hop = closing(Hop.before(started.start().port()));
    store.add(Node.of("slow").withAddress("redis://127.0.0.1:" + hop.port()));
    Proxy proxy = proxy(options -> options.splitAcrossNodes().timeout(Duration.ofSeconds(50)));
    Talk renamer = talk(proxy);
    Talk writer = talk(proxy);
    String from = keyOn("a");
    String to = keyOn("slow");
    writer.call("RPUSH", from, "1");
    CompletableFuture<Void> carried = hop.holdRequest("RENAMENX");
    renamer.send("RENAMENX " + from + " " + to);
    carried.join();
    writer.call("RPUSH", from, "2");
    hop.heal();
    assertThat(renamer.read()).isEqualTo(1L);
    assertThat(writer.pipeline("LRANGE " + to + " 0 -1", "EXISTS " + from))
        .containsExactly(List.of("1", "2"), 0L);
  }

  @Test
  void aDestinationThatCannotTakeTheKeysLeavesAllAsItWas() {
    Talk talk = talk(proxy(ProxyOptions::splitAcrossNodes));
    String from = keyOn("a");
    String to = keyOn("b");
    talk.pipeline("SADD " + from + " 1", "SADD " + to + " 2");
    servers.get("b").cli("ACL", "SETUSER", "default", "-restore");
    assertThat(talk.pipeline("SUNIONSTORE " + to + " " + from, "RENAME " + from + " " + to))
        .allMatch(reply -> reply.toString().startsWith("-"));
    assertThat(talk.pipeline("SMEMBERS " + from, "SMEMBERS " + to))
        .containsExactly(List.of("1"), List.of("2"));
  }

  @Test
  void aKeyTooLargeToCarryIsRefusedAndKept() {
    servers.get("a").cli("CONFIG", "SET", "rdbcompression", "no");
    Talk talk = talk(proxy(ProxyOptions::splitAcrossNodes));
    talk.call("SETRANGE", keyOn("a"), "40000000", "x");
    assertThat(talk.text("RENAME " + keyOn("a") + " " + keyOn("b")))
        .contains("across nodes")
        .doesNotContain("did run");
    assertThat(talk.call("STRLEN", keyOn("a"))).isEqualTo(40_000_001L);
  }
}
