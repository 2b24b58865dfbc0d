package dev.ringway.proxy.redis.command;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringway.proxy.Talk;
import dev.ringway.proxy.net.MalformedException;
import dev.ringway.proxy.redis.resp.Request;
import dev.ringway.proxy.redis.resp.RequestFramer;
import dev.ringway.testing.Docs;
import dev.ringway.testing.RedisServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CommandTableTest {
  private static final List<String> WITH_MOVABLE_KEYS =
      List.of(
          "EVAL s 2 a b c",
          "EVALSHA s 1 a b",
          "EVAL_RO s 1 a",
          "EVALSHA_RO s 1 a",
          "FCALL f 1 a b",
          "FCALL_RO f 2 a b",
          "BLMPOP 0 2 a b LEFT",
          "BZMPOP 0 1 a MIN",
          "LMPOP 2 a b LEFT",
          "ZMPOP 1 a MIN",
          "SINTERCARD 2 a b LIMIT 1",
          "ZINTERCARD 1 a",
          "ZUNION 2 a b WITHSCORES",
          "ZINTER 1 a",
          "ZDIFF 2 a b",
          "ZUNIONSTORE d 2 a b WEIGHTS 1 2",
          "ZINTERSTORE d 1 a",
          "ZDIFFSTORE d 2 a b",
          "XREAD BLOCK 0 COUNT 1 STREAMS a b 0 0",
          "XREADGROUP GROUP BLOCK c NOACK STREAMS a >",
          "SORT a BY nosort GET # LIMIT 0 1 STORE d",
          "SORT_RO a ALPHA",
          "GEORADIUS a 0 0 1 km STORE d",
          "GEORADIUSBYMEMBER a STORE 1 km STOREDIST d",
          "COPY a b REPLACE",
          "OBJECT FREQ a",
          "MEMORY USAGE a",
          "XINFO STREAM a",
          "XGROUP CREATE a g 0");

  /** Later commands are routed by what the server says of them, which does for all but a few. */
  @ParameterizedTest
  @ValueSource(strings = {"Redis 7", "Redis 8", "Valkey 9"})
  void everyRowAgreesWithARealServerAndNoCommandThatNeedsOneIsForgotten(String release) {
    Map<String, Command> table =
        Commands.all().stream().collect(Collectors.toMap(Command::name, row -> row));
    Set<String> left = new TreeSet<>();
    try (RedisServer server = RedisServer.startRelease(release);
        Talk talk = new Talk(server.port())) {
      for (Object described : (List<?>) talk.ask("COMMAND")) {
        List<?> real = (List<?>) described;
        List<?> flags = (List<?>) real.get(2);
        String name = real.get(0).toString().toUpperCase(Locale.ROOT);
        Command row = table.remove(name);
        // Servers after 7.0 take WITHSCORE.
        Object arity = name.matches("Z(REV)?RANK") ? -3 : real.get(1);
        if (row != null) {
          assertThat(List.of(row.arity(), row.firstKey(), row.lastKey(), row.step()).toString())
              .as(name)
              .isEqualTo(List.of(arity, real.get(3), real.get(4), real.get(5)).toString());
          assertThat(row.writes())
              .as(name)
              .isEqualTo(flags.contains("write") || name.matches("EVAL|EVALSHA|FCALL|XGROUP"));
          assertThat(flags.contains("movablekeys") && row.rule() == KeyRule.RANGE)
              .as(name)
              .isFalse();
          assertThat(row.handling() == Handling.BLOCKING)
              .as(name)
              .isEqualTo(flags.contains("blocking"));
        } else if (!real.get(3).equals(0L)
            || flags.contains("movablekeys")
            || flags.contains("pubsub")) {
          assertThat(flags.toString()).as(name).doesNotContain("blocking", "pubsub");
          left.add(name);
        }
      }
    }
    assertThat(table).as("rows that Redis does not know").containsOnlyKeys("RINGWAY");
    if (release.equals("Redis 7")) {
      assertThat(left).containsExactly("MIGRATE", "MOVE", "PFDEBUG", "RESTORE-ASKING");
    }
  }

  @Test
  void keysAreFoundWhereARealServerFindsThem() throws MalformedException {
    List<String> tried = new ArrayList<>();
    try (RedisServer server = RedisServer.start();
        Talk talk = new Talk(server.port())) {
      for (String line : WITH_MOVABLE_KEYS) {
        RequestFramer framer = new RequestFramer();
        byte[] bytes = (line + "\n").getBytes(UTF_8);
        framer.frame(bytes, 0, bytes.length, RequestFramer.Limits.of(32 << 20));
        Request request = framer.request();
        Command command = Commands.of(request);
        tried.add(command.name());
        assertThat(Arrays.stream(command.keys(request)).mapToObj(request::text).toList())
            .as(line)
            .isEqualTo(talk.ask("COMMAND GETKEYS " + line));
      }
    }
    assertThat(
            Commands.all().stream()
                .filter(row -> row.rule() != KeyRule.RANGE && row.rule() != KeyRule.NONE)
                .map(Command::name))
        .containsExactlyInAnyOrderElementsOf(tried);
  }

  /** Run with -Dringway.writeDocs to write the page anew. */
  @Test
  void theSupportPageIsWhatTheTableGenerates() throws IOException {
    Map<String, Map<String, List<String>>> groups = new LinkedHashMap<>();
    for (Command row : Commands.all()) {
      groups
          .computeIfAbsent(row.group(), group -> new TreeMap<>())
          .computeIfAbsent(support(row), how -> new ArrayList<>())
          .add("`" + row.name() + "`");
    }
    StringBuilder page =
        new StringBuilder(
            """
            # Commands that the proxy serves

            Generated from the proxy's command table. A command that is not here is served if a shard says that it has
            keys, as those of modules and newer servers do. Any other gets an error that names it, and the connection
            stays open. [The proxy](proxy.md#commands) explains the kinds of support and their limits.

            | Group | Support | Commands |
            | --- | --- | --- |
            """);
    groups.forEach(
        (group, kinds) ->
            kinds.forEach(
                (how, names) ->
                    page.append(
                        "| %s | %s | %s |\n".formatted(group, how, String.join(", ", names)))));
    Path file = Docs.root().resolve("docs/proxy-commands.md");
    if (System.getProperty("ringway.writeDocs") != null) {
      Files.writeString(file, page);
    }
    assertThat(file).hasContent(page.toString());
  }

  private static String support(Command row) {
    return switch (row.handling()) {
      case FORWARD, BLOCKING, EVAL, EVALSHA, FCALL ->
          row.hasOneKey() || row.rule() == KeyRule.SUBCOMMAND ? "any key" : "keys on one node";
      case COMBINE, MULTI, EXEC, DISCARD, WATCH, UNWATCH ->
          "keys on one node, or `--cross-node split`";
      case MGET, MSET, SUM -> "split across nodes";
      case SCRIPT,
          FUNCTION,
          SCAN,
          KEYS,
          RANDOMKEY,
          DBSIZE,
          CONFIG,
          INFO,
          SLOWLOG,
          SUBSCRIBE,
          UNSUBSCRIBE ->
          "over all nodes";
      case FLUSH -> "over all nodes, with `--allow-admin`";
      case ANY, PUBLISH, PUBSUB -> "through one node";
      case LOCAL, CLIENT, RESET, RINGWAY -> "answered by the proxy";
    };
  }
}
