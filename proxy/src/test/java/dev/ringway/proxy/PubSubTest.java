package dev.ringway.proxy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringway.Node;
import dev.ringway.testing.Await;
import dev.ringway.testing.Hop;
import dev.ringway.testing.RedisServer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PubSubTest extends ProxiedCluster {
  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void aSubscriberSeesWhatItWouldOnOneRedis(int protocol) {
    List<List<String>> transcripts = new ArrayList<>();
    for (int port : List.of(started.start().port(), port(proxy()))) {
      Talk subscriber = closing(new Talk(port));
      Talk publisher = closing(new Talk(port));
      List<String> seen = new ArrayList<>();
      subscriber.ask("HELLO " + protocol);
      publisher.ask("HELLO " + protocol);
      subscriber.send("SUBSCRIBE a b a", "PSUBSCRIBE c*", "SSUBSCRIBE s", "PING x", "GET k");
      IntStream.range(0, 7).forEach(i -> seen.add(subscriber.readRaw()));
      for (String line : List.of("PUBLISH a 1", "PUBLISH cd 2", "SPUBLISH s 3")) {
        seen.add(publisher.text(line));
        seen.add(subscriber.readRaw());
      }
      publisher.send(
          "PUBSUB NUMSUB a z",
          "PUBSUB SHARDNUMSUB s",
          "PUBSUB NUMPAT",
          "PUBSUB CHANNELS a*",
          "PUBSUB SHARDCHANNELS");
      IntStream.range(0, 5).forEach(i -> seen.add(publisher.readRaw()));
      subscriber.send("UNSUBSCRIBE a z", "PUNSUBSCRIBE", "PUNSUBSCRIBE", "RESET", "GET k");
      IntStream.range(0, 6).forEach(i -> seen.add(subscriber.readRaw()));
      seen.add(publisher.pipeline("PUBLISH b 4", "SPUBLISH s 5", "PUBSUB CHANNELS").toString());
      transcripts.add(seen);
    }
    assertThat(transcripts.get(1)).isEqualTo(transcripts.get(0));
  }

  @Test
  void aSubscriptionDoesNotOvertakeItsClientsEarlierCommands() {
    Talk talk = talk(proxy());
    talk.ask("PUBLISH c first");
    talk.ask("SUBSCRIBE c");
    talk.ask("UNSUBSCRIBE");
    // Publishing counts as writing, and subscribing does not.
    servers.get(store.placement().locate("c").name()).cli("CLIENT", "PAUSE", "1500", "WRITE");
    talk.send("PUBLISH c early", "SUBSCRIBE c");
    assertThat(talk.readRaw()).isEqualTo(":0\r\n");
  }

  @Test
  void subscribersAreCountedOverAllProxies() {
    List<Proxy> proxies = List.of(proxy(), proxy());
    Talk publisher = talk(proxies.get(0));
    List<Talk> subscribers = new ArrayList<>();
    for (long count = 1; count <= 12; count++) {
      subscribers.add(talk(proxies.get(count % 4 == 0 ? 0 : 1)));
      subscribers.get(subscribers.size() - 1).ask("SUBSCRIBE c");
      assertThat(publisher.pipeline("PUBLISH c m", "PUBSUB NUMSUB c", "PUBSUB CHANNELS"))
          .containsExactly(count, List.of("c", count), List.of("c"));
    }
    IntStream.range(0, 3).forEach(i -> talk(proxies.get(0)).ask("PSUBSCRIBE [a-c]"));
    assertThat(publisher.ask("PUBLISH c m")).isEqualTo(15L);
    subscribers.forEach(Talk::close);
    Await.until("they are gone", () -> publisher.ask("PUBLISH c m").equals(3L));
  }

  @Test
  void whatAScriptOrATransactionPublishesOnAnyShardArrives() {
    Talk subscriber = talk(proxy());
    Talk publisher = talk(proxy());
    subscriber.ask("SUBSCRIBE c");
    store.add(node("d"));
    for (String node : servers.keySet()) {
      publisher.call("EVAL", "redis.call('PUBLISH', 'c', ARGV[1])", "1", keyOn(node), node);
      publisher.pipeline("MULTI", "INCR " + keyOn(node), "PUBLISH c again", "EXEC");
      assertThat(subscriber.read()).isEqualTo(List.of("message", "c", node));
      assertThat(subscriber.read()).isEqualTo(List.of("message", "c", "again"));
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aReshardNeitherDropsNorRepeatsNorReordersMessages(boolean pulling) {
    if (pulling) {
      forbidTracking();
    }
    Talk subscriber = talk(proxy());
    Talk publisher = talk(proxy());
    subscriber.ask("PSUBSCRIBE *");
    CompletableFuture<?> change = reshard();
    for (int round = 0; round < 100_000 && !change.isDone(); round++) {
      int first = 10 * round;
      publisher.send(
          IntStream.range(0, 200)
              .mapToObj(i -> "PUBLISH c" + i % 20 + " " + (first + i / 20))
              .toArray(String[]::new));
      Map<Object, Integer> next = new HashMap<>();
      for (int i = 0; i < 200; i++) {
        assertThat(publisher.read()).isEqualTo(1L);
        List<?> message = (List<?>) subscriber.read();
        assertThat(message.get(3))
            .isEqualTo("" + (first + next.merge(message.get(2), 1, Integer::sum) - 1));
      }
    }
    change.join();
    assertThat(subscriber.ask("PING")).isEqualTo(List.of("pong", ""));
  }

  @Test
  void aMessageFromTheNewOwnerWaitsForALateOneFromTheOld() {
    Hop hop = closing(Hop.before(started.start().port()));
    store.add(Node.of("slow").withAddress("redis://127.0.0.1:" + hop.port()));
    String channel = keyOn("slow");
    Talk subscriber = talk(proxy(options -> options.timeout(Duration.ofSeconds(50))));
    Talk publisher = talk(proxy());
    subscriber.call("SUBSCRIBE", channel);
    IntStream.range(0, 20).forEach(i -> publisher.call("SET", "{" + channel + "}" + i, "v"));
    CompletableFuture<?> change = CompletableFuture.runAsync(() -> store.remove("slow"));
    // Every reply from the old owner is late, while those from the new one are not.
    hop.delay(Hop.Way.REPLIES, Duration.ofMillis(15));
    int sent = 0;
    for (; sent < 100_000 && !change.isDone(); sent++) {
      publisher.send("PUBLISH " + channel + " " + sent);
      Await.pause(Duration.ofMillis(1));
    }
    change.join();
    for (int i = 0; i < sent; i++) {
      assertThat(subscriber.read()).isEqualTo(List.of("message", channel, "" + i));
    }
  }

  @Test
  void everyWriteIsNotifiedOnceAndInOrderAndNoMoveIs() {
    Talk subscriber = talk(proxy());
    Talk writer = talk(proxy());
    writer.pipeline(IntStream.range(0, 400).mapToObj(i -> "HSET still" + i + " f v").toList());
    assertThat(writer.ask("CONFIG SET notify-keyspace-events KA")).isEqualTo("OK");
    subscriber.ask("PSUBSCRIBE __keyspace@0__:*");
    List<String> commands = List.of("SET k# 1", "INCRBY k# 1", "APPEND k# 1", "DEL k#");
    List<String> events = List.of("set", "incrby", "append", "del");
    CompletableFuture<?> change = reshard();
    boolean last = false;
    for (int round = 0; round < 100_000 && !last; round++) {
      last = change.isDone();
      writer.pipeline(
          IntStream.range(0, 120)
              .mapToObj(i -> commands.get(i / 30).replace("#", "" + i % 30))
              .toList());
      Map<Object, List<Object>> seen = new HashMap<>();
      for (int i = 0; i < 120; i++) {
        List<?> message = (List<?>) subscriber.read();
        seen.computeIfAbsent(message.get(2), key -> new ArrayList<>()).add(message.get(3));
      }
      assertThat(seen)
          .hasSize(30)
          .allSatisfy((key, own) -> assertThat(own).as("%s", key).isEqualTo(events));
    }
    change.join();
    assertThat(subscriber.ask("PING")).isEqualTo(List.of("pong", ""));
  }

  @Test
  void nodesInOtherDatabasesOfOneServerLookLikeDatabaseZeroOfOneRedis() {
    RedisServer shard = started.start("--notify-keyspace-events", "EA");
    Proxy proxy = fixed(shard.address() + "/2", shard.address() + "/3");
    Talk subscriber = talk(proxy);
    Talk writer = talk(proxy);
    subscriber.pipeline(
        "SUBSCRIBE __keyevent@0__:set", "PSUBSCRIBE __keyevent@*__:del", "SUBSCRIBE c");
    shard.cli("SET", "foreign", "1");
    for (int i = 0; i < 10; i++) {
      writer.ask("SET k" + i + " v");
      assertThat(subscriber.read()).isEqualTo(List.of("message", "__keyevent@0__:set", "k" + i));
      writer.ask("DEL k" + i);
      assertThat(subscriber.read())
          .isEqualTo(List.of("pmessage", "__keyevent@*__:del", "__keyevent@0__:del", "k" + i));
      writer.ask("PUBLISH c " + i);
      assertThat(subscriber.read()).isEqualTo(List.of("message", "c", "" + i));
    }
  }

  @Test
  void aSubscriptionOutlivesAShardsRestartAndIsNotHeldUpByADeadOne() {
    Proxy proxy = proxy();
    Talk subscriber = talk(proxy);
    Talk publisher = talk(proxy);
    String channel = keyOn("a");
    subscriber.call("SUBSCRIBE", channel);
    servers.get("a").process().kill();
    assertThat(talk(proxy).call("SUBSCRIBE", channel)).isEqualTo(List.of("subscribe", channel, 1L));
    servers.get("a").process().restart();
    Await.until("it is heard", () -> publisher.call("PUBLISH", channel, "back").equals(2L));
    assertThat(subscriber.read()).isEqualTo(List.of("message", channel, "back"));
  }

  @Test
  void aResp3SubscriberGetsMessagesWhileItIsBlocked() {
    Proxy proxy = proxy();
    Talk subscriber = talk(proxy);
    Talk other = talk(proxy);
    subscriber.pipeline("HELLO 3", "SUBSCRIBE c");
    subscriber.send("BLPOP q 0");
    awaitBlocked(other, 1);
    other.ask("PUBLISH c m");
    assertThat(subscriber.readRaw()).startsWith(">3");
  }

  @Test
  void aSubscriberThatDoesNotReadIsDisconnectedAndOthersAreNot() {
    Proxy proxy = proxy(options -> options.maxBufferedBytes(1L << 30));
    talk(proxy).ask("SUBSCRIBE c");
    Talk reader = talk(proxy);
    reader.ask("SUBSCRIBE c");
    Talk publisher = talk(proxy);
    String megabyte = "x".repeat(1 << 20);
    int sent = 0;
    for (; sent < 100 && publisher.call("PUBLISH", "c", megabyte).equals(2L); sent++) {
      assertThat(((List<?>) reader.read()).get(2).equals(megabyte)).isTrue();
    }
    assertThat(sent).isBetween(16, 64);
    assertThat(metric(proxy, "evictions_total")).isEqualTo(1);
  }

  @Test
  void reservedChannelsAndTooManySubscriptionsAreRefused() {
    Proxy proxy = proxy();
    Talk talk = talk(proxy);
    assertThat(talk.pipeline("PUBLISH __ringway__:epoch 99", "SUBSCRIBE __ringway__:epoch"))
        .allMatch(reply -> reply.toString().contains("reserved"));
    String channels =
        IntStream.rangeClosed(0, 100_000).mapToObj(i -> " c" + i).collect(Collectors.joining());
    assertThat(talk.text("SUBSCRIBE" + channels)).contains("max number of subscriptions");
    assertThat(metric(proxy, "subscriptions")).isZero();
  }
}
