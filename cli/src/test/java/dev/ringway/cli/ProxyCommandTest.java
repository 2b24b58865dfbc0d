package dev.ringway.cli;

import static dev.ringway.cli.Run.ringway;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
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
  void checkingAFileListsWhatBehavesDifferentlyAndConnectsToNothing() throws IOException {
    Run run = check(POOLS + "  server_connections: 4\n  distribution: random\n");
    assertThat(run.ok())
        .contains("serve pool 'sessions', pool 'pages'", "never ejected", "'server_connections'")
        .doesNotContain("hunter2");
    assertThat(run.err()).isEmpty();
  }

  @Test
  void aMemcachedPoolThatTheOptionsDoNotSuitLeavesRedisPoolsServed() throws IOException {
    String open = POOLS.replace("127.0.0.1:22122", "0.0.0.0:22122");
    for (Run run : List.of(check(open), check(POOLS, "--metrics", "9121"))) {
      assertThat(run.ok()).contains("'sessions'").doesNotContain("pages");
      assertThat(run.err()).contains("'pages' is for memcached, and is not served");
    }
    assertThat(check(open, "--pool", "pages").refused()).contains("--allow-no-password");
    assertThat(check(open, "--allow-no-password").ok()).contains("'pages'");
    assertThat(check(open, "--as-nutcracker").err()).contains("'pages' listens beyond loopback");
  }

  @Test
  void aDatabaseThatTwemproxyWouldHaveIgnoredIsWarnedOf() throws IOException {
    assertThat(check(POOLS.replace("auto_eject_hosts: true", "redis_db: 2")).err())
        .contains("ignores redis_db");
    assertThat(check(POOLS).err()).doesNotContain("redis_db");
  }

  @Test
  void aFileThatCannotBeServedIsRefused() throws IOException {
    assertThat(check(POOLS + "  backlog: many\n").refused()).contains("'pages', backlog");
    assertThat(check(POOLS.replace("127.0.0.1:22122", "/run/pages rw")).refused())
        .contains("octal");
    assertThat(check(POOLS, "-s", "70000").refused()).contains("-s must be");
    assertThat(check(POOLS, "--pool", "other").refused()).contains("no pool 'other'");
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

  private Run check(String text, String... flags) throws IOException {
    Path file = Files.writeString(folder.resolve("nutcracker.yml"), text);
    return ringway(Stream.concat(Stream.of("proxy", "-t", "-c", file), Stream.of(flags)).toArray());
  }
}
