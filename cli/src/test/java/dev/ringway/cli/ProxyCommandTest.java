package dev.ringway.cli;

import static dev.ringway.cli.Run.ringway;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ProxyCommandTest {
  private static final String POOLS =
      """
      sessions:
        listen: 127.0.0.1:22121
        redis: true
        redis_auth: hunter2
        auto_eject_hosts: true
        servers:
         - cache-a.invalid:6379:1
      pages:
        listen: 127.0.0.1:22122
        servers:
         - cache-b.invalid:11211:1
      """;

  @TempDir Path folder;

  @Test
  void checkingAFileNamesWhatIsNotHonouredAndConnectsToNothing() throws IOException {
    Run run = check(POOLS);
    assertThat(run.ok()).contains("'sessions'").doesNotContain("pages");
    assertThat(run.err())
        .contains("auto_eject_hosts", "'pages' is for memcached")
        .doesNotContain("hunter2");
  }

  @Test
  void aDatabaseThatTwemproxyWouldHaveIgnoredIsWarnedOf() throws IOException {
    assertThat(check(POOLS.replace("auto_eject_hosts: true", "redis_db: 2")).err())
        .contains("ignores redis_db");
    assertThat(check(POOLS).err()).doesNotContain("redis_db");
  }

  @Test
  void aFileThatCannotBeServedIsRefused() throws IOException {
    assertThat(check(POOLS.replace("redis: true", "redis: false")).refused())
        .contains("no Redis pool");
    assertThat(check(POOLS.replace("127.0.0.1:22121", "nowhere")).refused()).contains("HOST:PORT");
    assertThat(check(POOLS.replace("22122", "22121\n  redis: true")).refused())
        .contains("another pool");
    String open = POOLS.replace("127.0.0.1", "0.0.0.0").replace("  redis_auth: hunter2\n", "");
    assertThat(check(open).refused()).contains("--allow-no-password");
  }

  @Test
  void aClusterThatIsNotOnRedisOrIsMissingIsRefused() {
    assertThat(ringway("proxy").refused()).contains("CLUSTER or -c");
    assertThat(ringway("proxy", folder).failed()).contains("no cluster");
    ringway("init", folder, "--nodes", "a,b").ok();
    assertThat(ringway("proxy", folder).refused()).contains("Redis shards");
  }

  private Run check(String text) throws IOException {
    return ringway("proxy", "-t", "-c", Files.writeString(folder.resolve("nutcracker.yml"), text));
  }
}
