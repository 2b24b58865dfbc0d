package dev.ringway;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;

/** A changed checksum means that users' keys would move on an upgrade. Never update one. */
class PinnedPlacementsTest {
  private static final Map<String, String> CHECKSUMS =
      Map.ofEntries(
          entry("dubbo", "5abe9937"),
          entry("guava", "7e7b31e5"),
          entry("jedis", "5a1d3cd2"),
          entry("jedis-named", "146862cb"),
          entry("jump", "febdae27"),
          entry("libmemcached", "a3fab4a7"),
          entry("maglev", "c3fa3cfa"),
          entry("modulo", "20d2ac9f"),
          entry("nginx", "3a6527be"),
          entry("redis-cluster", "09dfaf09"),
          entry("rendezvous", "9f867237"),
          entry("rendezvous-table", "cf124796"),
          entry("ring", "fbbd9bed"),
          entry("slots", "0aa2f5a5"),
          entry("spymemcached", "676b1d7b"),
          entry("twemproxy", "577414ec"),
          entry("twemproxy-modula", "971971b3"));

  @Test
  void everyStrategyPlacesKeysAsInTheFirstRelease() {
    Map<String, String> checksums = new TreeMap<>();
    Strategy.names().forEach(name -> checksums.put(name, checksum(Strategy.named(name))));
    assertThat(checksums).isEqualTo(new TreeMap<>(CHECKSUMS));
  }

  /** Covers owners and replicas at the default settings, before and after each kind of change. */
  private static String checksum(Strategy strategy) {
    Placement first = strategy.place(Samples.numbered("node-", 25));
    Placement grown = first.with(Node.of("节点"));
    boolean any = strategy.guarantees().contains(Guarantee.REMOVES_ANY_NODE);
    Placement last = grown.without(any ? "node-7" : "节点");
    if (strategy.guarantees().contains(Guarantee.WEIGHTED)) {
      last = last.withWeight("node-3", Samples.NATIVE.contains(strategy.name()) ? 2.7 : 3);
    }
    CRC32 crc = new CRC32();
    for (Placement placement : List.of(first, grown, last)) {
      for (long i = 0; i < 5000; i++) {
        String owners = placement.locate(i).name() + Samples.names(placement.replicas("k" + i, 3));
        crc.update(owners.getBytes(UTF_8));
      }
      for (Range range : placement.layout().map(Layout::ranges).orElse(List.of())) {
        crc.update((range.last() + range.node()).getBytes(UTF_8));
      }
    }
    return "%08x".formatted(crc.getValue());
  }
}
