package dev.ringway.redis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringway.Node;
import dev.ringway.store.Entry;
import dev.ringway.store.Store;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What only the newest servers can hold arrives whole, or the change is refused. */
class OtherReleasesTest extends ComparedCluster {
  private static final String EXPIRING_FIELDS =
      """
      for i = 1, %d do redis.call('HSET', 'hash', 'f' .. i, 'a longer value, number ' .. i) end
      redis.call('HPEXPIREAT', 'hash', '4102444800123', 'FIELDS', 2, 'f1', 'f3')
      """;
  private static final String FIELD_TIMES = "HPEXPIRETIME hash FIELDS 3 f1 f2 f3";

  /** Of five pending entries, three are released in each way, and one of those is deleted. */
  private static final String RELEASED_ENTRIES =
      """
      for i = 1, %d do redis.call('XADD', 'stream', i .. '-1', 'f', 'a longer value, ' .. i) end
      redis.call('XGROUP', 'CREATE', 'stream', 'group', 0)
      redis.call('XREADGROUP', 'GROUP', 'group', 'ann', 'COUNT', 5, 'STREAMS', 'stream', '>')
      redis.call('XNACK', 'stream', 'group', 'SILENT', 'IDS', 1, '2-1')
      redis.call('XNACK', 'stream', 'group', 'FAIL', 'IDS', 1, '3-1')
      redis.call('XNACK', 'stream', 'group', 'FATAL', 'IDS', 1, '4-1')
      redis.call('XDEL', 'stream', '2-1')
      """;

  private static final String CLAIM_RELEASED = "XAUTOCLAIM stream group bob 3600000 0 JUSTID";
  private static final String NEW_TYPES =
      """
      for i = 1, %d do
        redis.call('ARSET', 'array', 7 * i, string.rep('x', 400) .. i)
        redis.call('VADD', 'vectors', 'VALUES', 2, i, 1, string.rep('x', 400) .. i)
      end
      """;

  @ParameterizedTest
  @CsvSource({
    "10, Redis 8, Redis 8",
    "10, Redis 8, Valkey 9",
    "10, Valkey 9, Redis 8",
    "30000, Redis 8, Valkey 9",
    "30000, Valkey 9, Redis 8"
  })
  void fieldsKeepTheirExpiriesAsTheyAreAtTheSwitch(int size, String from, String to) {
    create(0, server("a", from));
    lua("a", EXPIRING_FIELDS.formatted(size));
    moveAllAfter(
        server("b", to),
        () -> {
          run("a", "HPERSIST hash FIELDS 1 f3");
          run("a", "HPEXPIREAT hash 4102444800456 FIELDS 1 f2");
        });
    assertThat(run("b", FIELD_TIMES)).isEqualTo("[4102444800123, 4102444800456, -1]");
    assertThat(run("b", "HLEN hash")).isEqualTo("" + size);
  }

  @ParameterizedTest
  @ValueSource(ints = {10, 30000})
  void releasedEntriesStayReleased(int size) {
    create(0, server("a", "Redis 8"));
    lua("a", RELEASED_ENTRIES.formatted(size));
    Map<String, String> before = contents("a");
    moveAllTo(server("b", "Redis 8"), () -> {});
    assertThat(contents("b")).isEqualTo(before);
  }

  @Test
  void onAServerThatCannotReleaseThemAnyoneMayClaimThemAtOnce() {
    create(0, server("a", "Redis 8"));
    lua("a", RELEASED_ENTRIES.formatted(10));
    moveAllTo(server("b", "Valkey 9"), () -> {});
    assertThat(run("b", CLAIM_RELEASED)).isEqualTo("[0-0, [3-1, 4-1], [2-1]]");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "XNACK stream group FAIL IDS 1 5-1",
        "XNACK stream group FATAL IDS 1 3-1",
        "XACKDEL stream group ACKED IDS 1 5-1",
        "XDELEX stream DELREF IDS 1 2-1",
        "XREADGROUP GROUP group bob COUNT 2 CLAIM 3600000 STREAMS stream >"
      })
  void aLateChangeByANewStreamCommandArrives(String command) {
    create(0, server("a", "Redis 8"));
    lua("a", RELEASED_ENTRIES.formatted(10));
    Map<String, String> before = contents("a");
    Map<String, String> last = new TreeMap<>();
    moveAllAfter(
        server("b", "Redis 8"),
        () -> {
          run("a", command);
          last.putAll(contents("a"));
        });
    assertThat(contents("b")).isEqualTo(last).isNotEqualTo(before);
  }

  @ParameterizedTest
  @CsvSource({"10, true", "30000, true", "30000, false"})
  void aStreamStillKnowsWhatItsProducersHaveSent(int size, boolean sent) {
    create(0, server("a", "Redis 8"));
    lua("a", RELEASED_ENTRIES.formatted(size));
    run("a", "XCFGSET stream IDMP-DURATION 4321 IDMP-MAXSIZE 77");
    String send = "XADD stream IDMP producer message * f v";
    String first = sent ? run("a", send) : "";
    moveAllTo(server("b", "Redis 8"), () -> {});
    assertThat(run("b", "XINFO STREAM stream")).contains("idmp-duration, 4321, idmp-maxsize, 77");
    assertThat(run("b", send).equals(first)).isEqualTo(sent);
  }

  @Test
  void theEntriesOfSuchAStreamReachAServerThatKnowsNoProducers() {
    create(0, server("a", "Redis 8"));
    String id = run("a", "XADD stream IDMP producer message * f v");
    moveAllTo(server("b", "Valkey 9"), () -> {});
    assertThat(run("b", "XRANGE stream - +")).isEqualTo("[[" + id + ", [f, v]]]");
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 2000})
  void arraysAndAModulesTypeArrive(int size) {
    create(0, server("a", "Redis 8"));
    lua("a", NEW_TYPES.formatted(size));
    moveAllAfter(
        server("b", "Redis 8"),
        () -> {
          run("a", "ARSET array 1 late");
          run("a", "VADD vectors VALUES 2 5 5 late");
        });
    assertThat(List.of(run("b", "ARCOUNT array"), run("b", "VCARD vectors")))
        .containsOnly("" + (size + 1));
    assertThat(run("b", "ARGET array 14")).endsWith("x2");
  }

  @ParameterizedTest
  @CsvSource({"fields, Redis 7, its fields expire", "types, Valkey 9, cannot take the key"})
  void whatTheTargetCannotHoldStaysWhereItIs(String what, String to, String reason) {
    create(50, server("a", "Redis 8"));
    lua("a", (what.equals("fields") ? EXPIRING_FIELDS : NEW_TYPES).formatted(3));
    Map<String, String> before = contents("a");
    Node b = server("b", to);
    assertThatThrownBy(() -> moveAllTo(b, () -> {}))
        .hasMessageContainingAll(reason, "nothing was changed");
    assertThat(contents("a")).isEqualTo(before);
    assertThat(run("b", "DBSIZE")).isEqualTo("0");
  }

  @Test
  void aDumpRestoresThemAll() {
    create(0, server("a", "Redis 8"));
    for (String fill : List.of(EXPIRING_FIELDS, RELEASED_ENTRIES, NEW_TYPES)) {
      lua("a", fill.formatted(10));
    }
    List<Entry> dump = store.export().toList();
    String other = temp.resolve("other").toString();
    try (Store restored = Store.create(other, List.of(server("b", "Redis 8")))) {
      restored.putAll(dump);
    }
    assertThat(run("b", "XPENDING stream group 4-1 4-1 1")).contains("" + Long.MAX_VALUE);
    for (String query : List.of(FIELD_TIMES, "ARGET array 14", "VCARD vectors", CLAIM_RELEASED)) {
      assertThat(run("b", query)).isEqualTo(run("a", query));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {10, 30000})
  void aClusterGoesFromTheOldestRedisToTheNewestAndBack(int size) {
    create(500, server("a", "Redis 6"));
    lua(
        "a",
        "for i = 1, %d do redis.call('XADD', 'stream', i, 'f', i..i..i..i..i) end".formatted(size));
    run("a", "XGROUP CREATE stream group 0");
    run("a", "XREADGROUP GROUP group ann COUNT 3 STREAMS stream >");
    run("a", "SET expiring v EX 1000");
    String digest = run("a", "DEBUG DIGEST-VALUE stream expiring key:7");

    moveAllAfter(server("b", "Redis 8"), () -> run("a", "XACK stream group 2-0"));
    moveAllAfter(server("c", "Redis 6"), () -> run("b", "XACK stream group 3-0"));

    assertThat(run("c", "DEBUG DIGEST-VALUE stream expiring key:7")).isEqualTo(digest);
    assertThat(run("c", "XPENDING stream group")).isEqualTo("[1, 1-0, 1-0, [[ann, 1]]]");
    assertThat(Long.parseLong(run("c", "TTL expiring"))).isBetween(800L, 1000L);
    assertThat(store.verify().keys()).isEqualTo(502);
  }
}
