package dev.ringway.proxy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringway.testing.Programs;
import io.lettuce.core.RedisClient;
import io.lettuce.core.api.sync.RedisCommands;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.Transaction;

/** Each client with its default settings, with and without a password. */
@ParameterizedClass
@ValueSource(strings = {"", ":hunter2@"})
class RealClientsTest extends ProxiedCluster {
  @Parameter String credentials;
  private String url;
  private int port;

  @BeforeEach
  void startProxy() {
    port = port(proxy(options -> credentials.isEmpty() ? options : options.password("hunter2")));
    url = "redis://" + credentials + "127.0.0.1:" + port;
  }

  @Test
  void redisCliAndRedisBenchmark() {
    String named = url.replace("//:", "//default:");
    String benchmark =
        Programs.run(
            List.of(
                Programs.require("redis-benchmark"), "-u", named, "-n", "300", "-r", "50", "-q"));
    assertThat(benchmark)
        .contains("PING_INLINE", "LRANGE_600", "MSET")
        .doesNotContain("Error from server");
    assertThat(Programs.run(List.of(Programs.require("redis-cli"), "-u", named, "--scan")))
        .contains("key:", "counter:")
        .doesNotContain("__ringway__");
  }

  @Test
  void jedis() {
    try (Jedis jedis = new Jedis(url)) {
      jedis.mset("a", "1", "b", "2", "c", "3");
      assertThat(jedis.mget("c", "a", "b")).containsExactly("3", "1", "2");
      try (Transaction transaction = jedis.multi()) {
        transaction.incr("a");
        transaction.set("{a}x", "y");
        assertThat(transaction.exec()).containsExactly(2L, "OK");
      }
    }
  }

  @Test
  void lettuce() {
    try (RedisClient client = RedisClient.create(url)) {
      RedisCommands<String, String> redis = client.connect().sync();
      redis.hset("h", "f", "v");
      redis.set("s", "1");
      assertThat(redis.hgetall("h")).containsEntry("f", "v");
      assertThat(redis.del("h", "s", "absent")).isEqualTo(2);
    }
  }
}
