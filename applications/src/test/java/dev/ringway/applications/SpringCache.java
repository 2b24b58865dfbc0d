package dev.ringway.applications;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringway.testing.Await;
import java.util.List;
import java.util.stream.IntStream;
import org.springframework.cache.Cache;
import org.springframework.cache.CacheManager;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.data.redis.cache.RedisCacheManager;
import org.springframework.data.redis.connection.RedisConnectionFactory;

/** Fills one cache, and keeps filling and clearing another. */
final class SpringCache implements Application {
  private static final List<String> KEYS = IntStream.range(0, 12).mapToObj(i -> "k" + i).toList();

  static class Caching {
    @Bean
    CacheManager cacheManager(RedisConnectionFactory connections) {
      return RedisCacheManager.create(connections);
    }
  }

  @Override
  public void run(String url, Ledger ledger) {
    try (ConfigurableApplicationContext context = SpringRedis.start(url, Caching.class)) {
      Cache kept = context.getBean(CacheManager.class).getCache("kept");
      Cache cleared = context.getBean(CacheManager.class).getCache("cleared");
      int count = 0;
      for (; ledger.isOpen(); count++) {
        kept.put(count, "entry " + count);
        ledger.sent("entry " + count);
        fillAndClear(cleared, count);
      }
      for (int i = 0; i < count; i++) {
        ledger.got(String.valueOf(kept.get(i, String.class)));
      }
    }
  }

  /** Puts and clears return before they are done. Each round has its own keys for that reason. */
  private static void fillAndClear(Cache cache, int round) {
    List<String> keys = KEYS.stream().map(key -> round + key).toList();
    keys.forEach(key -> assertThat(cache.putIfAbsent(key, round)).isNull());
    cache.clear();
    Await.until("the cache is clear", () -> keys.stream().allMatch(key -> cache.get(key) == null));
  }
}
