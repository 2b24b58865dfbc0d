package dev.ringway.proxy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringway.Node;
import dev.ringway.Strategy;
import dev.ringway.store.ChangeOptions;
import dev.ringway.store.Step;
import dev.ringway.testing.Await;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Pattern;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The same seeded commands go to the proxy and to one plain Redis, while the shards change. */
class DifferentialTest extends ProxiedCluster {
  private static final Pattern BLANK = Pattern.compile("[%@][a-zA-Z]|#|~");

  /** %x is any key of kind x, @x one under the command's tag, # a number and ~ a word. */
  private static final List<String> TEMPLATES =
      """
      SET %s #|SET %s ~ NX|GET %s|GETDEL %s|GETSET %s ~|APPEND %s ~|INCR %s|DECRBY %s #|STRLEN %s
      GETRANGE %s 0 #|SETRANGE %s # ~|SETNX %s #|INCRBYFLOAT %s 0.5|MSETNX @s # @s #|LCS @s @s
      MGET %s %s %h %s|MSET %s # %s ~ %s #|DEL %s %l|UNLINK %z %e|EXISTS %s %h %l %s|TOUCH %s %z
      HSET %h ~ # ~ #|HGET %h ~|HGETALL %h|HINCRBY %h ~ #|HDEL %h ~|HMGET %h ~ ~|HSCAN %h 0|HLEN %s
      LPUSH %l # #|RPUSH %l #|LPOP %l|LRANGE %l 0 -1|LTRIM %l 0 #|LMOVE @l @l LEFT RIGHT|LPOS %l #
      LMPOP 2 @l @l LEFT|SORT %l DESC|SORT @l STORE @l|LSET %l # #
      SADD %e # #|SREM %e #|SMEMBERS %e|SISMEMBER %e #|SMOVE @e @e #|SINTERSTORE @e @e @e|SINTERCARD 2 @e @e
      ZADD %z # ~|ZINCRBY %z # ~|ZRANGE %z 0 -1 WITHSCORES|ZPOPMIN %z|ZRANK %z ~|ZUNIONSTORE @z 2 @z @z
      ZDIFF 2 @z @z|ZRANGESTORE @z @z 0 #
      XADD %x #-* ~ #|XLEN %x|XRANGE %x - +|XREAD COUNT 2 STREAMS @x @x 0 0|XGROUP CREATE %x g 0 MKSTREAM
      XREADGROUP GROUP g c STREAMS %x >|XACK %x g #-0|XTRIM %x MAXLEN #
      SETBIT %b # 1|BITCOUNT %b|BITOP OR @b @b @b|BITFIELD %b INCRBY u8 0 #
      PFADD %p ~ #|PFCOUNT @p @p|PFMERGE @p @p
      GEOADD %g # # ~|GEODIST %g ~ ~|GEOSEARCH %g FROMLONLAT 0 0 BYRADIUS 999 km ASC|GEORADIUS @g 0 0 999 km STORE @g
      EXPIRE %s 9999|PERSIST %s|EXPIRE %h 9999 NX|EXPIRE %l -1|TYPE %z|RENAME @s @s|COPY @h @h REPLACE
      EVAL return(redis.call('LLEN',KEYS[1])+ARGV[1]) 1 %l #|PING|ECHO ~|GET|SET %s
      MULTI;INCR @s;RPUSH @l #;PING;MGET @s @s;EXEC|MULTI;SET @s ~;DISCARD|MULTI;GET;EXEC|MULTI;EXEC|EXEC
      RPUSH @L # #;BLPOP @l @L 0;BRPOP @L 0|RPUSH @L #;BLMOVE @L @l LEFT RIGHT 0|RPUSH @L # #;BLMPOP 0 1 @L RIGHT COUNT 2
      ZADD @Z # ~;BZPOPMIN @z @Z 0|ZADD @Z # ~;BZMPOP 0 1 @Z MAX|BLPOP @s x|BLPOP @s -1|BLMPOP 0 0 @l LEFT|EVAL x 2 @s
      MULTI;BLPOP @l 0;BRPOPLPUSH @l @l 0;XREAD BLOCK 0 STREAMS @x $;PUBLISH ~ #;SELECT 0;UNWATCH;EXEC
      WATCH @s @L;RPUSH @L #;MULTI;RPUSH @l #;EXEC|WATCH @s;APPEND @s ~;UNWATCH;MULTI;GET @s;EXEC
      FCALL add 1 %s #|FCALL_RO add 1 %s #|FCALL absent 0|PUBLISH ~ #|SPUBLISH ~ #|PUBSUB NUMSUB ~ ~|PUBSUB NUMPAT
      SUBSCRIBE ~;PING;UNSUBSCRIBE|PSUBSCRIBE ~*;PUNSUBSCRIBE|SSUBSCRIBE ~;SUNSUBSCRIBE|SUBSCRIBE c;UNSUBSCRIBE ~;UNSUBSCRIBE
      SORT @l BY @T* GET @T* GET @H*->w1 ALPHA|KEYS @L|CONFIG GET maxmemory-policy|COMMAND GETKEYS MSET ~ # ~ #
      CLIENT SETNAME ~;CLIENT GETNAME|ZSCORE %z ~|ZMSCORE %z ~ ~|XINFO GROUPS %x|SMISMEMBER %e # #
      """
          .lines()
          .flatMap(line -> Pattern.compile("\\|").splitAsStream(line))
          .toList();

  /** Sets are only stored or counted, since the order of their members is nowhere promised. */
  private static final List<String> ACROSS_NODES =
      """
      RENAME %s %s|RENAMENX %h %h|RENAME %l %l|COPY %z %z|COPY %x %x REPLACE|SMOVE %e %e #|LCS %s %s
      SUNIONSTORE %e %e %e %e|SINTERSTORE %e %e %e|SDIFFSTORE %e %e %s|SINTERCARD 2 %e %e|SINTER %e %h
      ZUNION 2 %z %e WITHSCORES|ZINTERSTORE %z 2 %z %z WEIGHTS # #|ZDIFF 2 %z %z|ZRANGESTORE %z %z 0 #
      BITOP XOR %b %b %b|PFMERGE %p %p %p|PFCOUNT %p %p|RPUSH @L #;BLPOP %l %l @L 0|ZADD @Z # ~;BZMPOP 0 2 %z @Z MIN
      MULTI;INCR %s;PING;MGET %s %s %h;DEL %l %e;MSET %s # %s #;LPUSH %s #;PUBLISH ~ #;HGETALL %h;EXEC
      WATCH %s @L;RPUSH @L #;MULTI;INCR %s;INCR %s;EXEC
      """
          .lines()
          .flatMap(line -> Pattern.compile("\\|").splitAsStream(line))
          .toList();

  /** The kinds in upper case: one list, one sorted set, and the starts of strings and hashes. */
  private static final Map<Character, String> FIXED =
      Map.of('L', "L", 'Z', "Z", 'T', "s", 'H', "h");

  private static final String LIBRARY =
      "#!lua name=sums\nredis.register_function('add', function(k, a) return redis.call('INCRBY', k[1], a[1]) end)";

  private final Random random = new Random(20261220);
  private boolean split;
  private boolean pulling;

  @ParameterizedTest
  @CsvSource({
    "2, false, false",
    "3, false, false",
    "2, true, false",
    "3, true, false",
    "3, true, true"
  })
  void theProxyAnswersAsOneRedisDoesThroughSeveralChanges(
      int protocol, boolean split, boolean pulling) {
    this.split = split;
    this.pulling = pulling;
    if (pulling) {
      forbidTracking();
    }
    Talk plain = closing(new Talk(started.start().port()));
    Proxy proxy = proxy(options -> split ? options.splitAcrossNodes() : options);
    Talk proxied = talk(proxy);
    for (Talk talk : List.of(plain, proxied)) {
      talk.ask("HELLO " + protocol);
      talk.call("FUNCTION", "LOAD", LIBRARY);
    }
    for (int i = 0; i < 40; i++) {
      compareOnePipeline(plain, proxied);
    }
    Node d = node("d");
    AtomicLong whileKeysMoved = new AtomicLong();
    // However slow the machine, a pipeline is compared between any two batches of keys.
    ChangeOptions slowly =
        ChangeOptions.defaults()
            .withRate(600)
            .withProgress(
                progress -> {
                  long compared = whileKeysMoved.get();
                  if (progress.step() == Step.MOVE) {
                    Await.until("another is compared", () -> whileKeysMoved.get() > compared);
                  }
                });
    CompletableFuture<?> changes =
        CompletableFuture.runAsync(
            () -> {
              store.change(p -> p.with(d), slowly);
              store.change(p -> Strategy.ring().withHashTag("{}").place(p.nodes()), slowly);
              store.change(p -> p.without("a"), slowly);
            });
    for (int i = 0; i < 100_000 && !changes.isDone(); i++) {
      whileKeysMoved.addAndGet(
          store.status().change().filter(c -> c.step() == Step.MOVE).stream().count());
      compareOnePipeline(plain, proxied);
    }
    changes.join();
    compareOnePipeline(plain, proxied);
    assertThat(whileKeysMoved.get()).as("pipelines compared while keys moved").isGreaterThan(10);
    assertThat(metric(proxy, "pulled_keys_total") > 0).isEqualTo(pulling);
    assertThat(proxied.ask("DBSIZE")).isEqualTo(plain.ask("DBSIZE"));
    assertThat(store.verify().ok()).isTrue();
  }

  private void compareOnePipeline(Talk plain, Talk proxied) {
    List<String> commands = new ArrayList<>();
    for (int i = random.nextInt(200); i >= 0; i--) {
      int tag = random.nextInt(60);
      List<String> templates = split && random.nextInt(4) == 0 ? ACROSS_NODES : TEMPLATES;
      String filled =
          BLANK
              .matcher(templates.get(random.nextInt(templates.size())))
              .replaceAll(blank -> fill(blank.group(), tag));
      if (!(pulling && filled.matches("SORT .* BY .*"))) {
        commands.addAll(List.of(filled.split(";", -1)));
      }
    }
    plain.send(commands.toArray(String[]::new));
    proxied.send(commands.toArray(String[]::new));
    for (String command : commands) {
      assertThat(proxied.readRaw()).as(command).isEqualTo(plain.readRaw());
    }
  }

  private String fill(String blank, int tag) {
    return switch (blank.charAt(0)) {
      case '#' -> Integer.toString(random.nextInt(20));
      case '~' -> "w" + random.nextInt(6);
      default ->
          blank.matches("@[A-Z]")
              ? "{" + tag + "}" + FIXED.get(blank.charAt(1))
              : "{"
                  + (blank.charAt(0) == '@' ? tag : random.nextInt(60))
                  + "}"
                  + blank.charAt(1)
                  + random.nextInt(2);
    };
  }
}
