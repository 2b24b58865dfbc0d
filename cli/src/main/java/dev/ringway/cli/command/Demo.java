package dev.ringway.cli.command;

import static dev.ringway.cli.output.Figures.count;
import static dev.ringway.cli.output.Figures.percent;
import static dev.ringway.cli.output.Table.left;
import static dev.ringway.cli.output.Table.right;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.ringway.Hash;
import dev.ringway.Movement;
import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.Strategy;
import dev.ringway.cli.output.Progress;
import dev.ringway.cli.output.Table;
import dev.ringway.cli.output.Terminal;
import dev.ringway.store.ChangeOptions;
import dev.ringway.store.Entry;
import dev.ringway.store.Outcome;
import dev.ringway.store.Status.NodeKeys;
import dev.ringway.store.Store;
import dev.ringway.store.Verification;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** The demo's story. Every figure in it is counted on the records, and every record is checked. */
final class Demo {
  static final List<Node> NODES = List.of(Node.of("a"), Node.of("b"), Node.of("c"));

  private static final Hash HASH = Hash.named("xxh3");
  private static final int READ_BATCH = 2_000;
  private static final int BAR_WIDTH = 36;

  private final Store store;
  private final Terminal terminal;

  /** The hash of each key's last value. A key is spelled one character a byte. */
  private final Map<String, Long> expected = new HashMap<>();

  private long records;

  Demo(Store store, Terminal terminal) {
    this.store = store;
    this.terminal = terminal;
  }

  /** Stores records without their expiry, so that none vanishes in the middle of the story. */
  void put(List<Entry> entries) {
    store.putAll(entries.stream().map(entry -> Entry.of(entry.key(), entry.value())).toList());
    entries.forEach(
        entry -> expected.put(new String(entry.key(), ISO_8859_1), hash(entry.value())));
    records += entries.size();
  }

  /** Tells the story, and returns whether every check passed. */
  boolean tell() throws InterruptedException {
    terminal.print("1. Load three nodes, placing keys by " + store.placement().strategy());
    say(LoadCommand.summary(records, records - expected.size()));
    return check()
        && change("2. Add node d", placement -> placement.with(Node.of("d")))
        && change("3. Remove node a", placement -> placement.without("a"));
  }

  private boolean change(String title, UnaryOperator<Placement> edit) throws InterruptedException {
    terminal.print(List.of("", title));
    terminal.out().flush();
    Outcome outcome;
    try (Progress bar = terminal.progress("Moving keys")) {
      outcome = store.change(edit, ChangeCommand.showing(bar, ChangeOptions.defaults()));
    }
    long ideal =
        Math.round(Movement.between(outcome.before(), outcome.after()).ideal() * expected.size());
    say(
        "Moved %s, where the ideal is %s and hash mod n would move %s."
            .formatted(ofAll(outcome.movedKeys()), ofAll(ideal), ofAll(movedByModulo(outcome))));
    return check();
  }

  private long movedByModulo(Outcome outcome) {
    Placement before = Strategy.modulo().place(outcome.before().nodes());
    Placement after = Strategy.modulo().place(outcome.after().nodes());
    return keys().stream().filter(key -> !before.locate(key).equals(after.locate(key))).count();
  }

  private boolean check() throws InterruptedException {
    Verification verification = store.verify();
    Table table = new Table(left("NODE"), right("RECORDS"), right("SHARE"), left(""));
    for (NodeKeys node : verification.nodes()) {
      long keys = node.keys().orElse(0);
      double share = (double) keys / expected.size();
      String bar = "#".repeat((int) Math.round(2 * share * BAR_WIDTH));
      table.row(node.node().name(), count(keys), percent(share), bar);
    }
    terminal.print("");
    table.lines().forEach(this::say);
    terminal.print("");
    long intact = readBack();
    boolean ok =
        verification.ok() && verification.keys() == expected.size() && intact == expected.size();
    say(
        ok
            ? "Read back intact: all %s, each on its owner alone."
                .formatted(count(intact, "record"))
            : "FAILED: %s of %s read back intact; the nodes hold %s, and %s."
                .formatted(
                    count(intact),
                    count(expected.size(), "record"),
                    count(verification.keys()),
                    count(verification.strayKeys(), "stray")));
    terminal.out().flush();
    return ok;
  }

  private long readBack() throws InterruptedException {
    List<byte[]> keys = keys();
    long intact = 0;
    try (Progress progress = terminal.progress("Reading back")) {
      for (int from = 0; from < keys.size(); from += READ_BATCH) {
        if (Thread.interrupted()) {
          throw new InterruptedException();
        }
        List<byte[]> some = keys.subList(from, Math.min(keys.size(), from + READ_BATCH));
        List<Optional<byte[]>> values = store.getAll(some);
        for (int i = 0; i < some.size(); i++) {
          Long wanted = expected.get(new String(some.get(i), ISO_8859_1));
          intact += values.get(i).map(Demo::hash).equals(Optional.ofNullable(wanted)) ? 1 : 0;
        }
        progress.update(from, keys.size());
      }
    }
    return intact;
  }

  /** Returns the keys in byte order, in which the shards read them fastest. */
  private List<byte[]> keys() {
    return expected.keySet().stream().sorted().map(key -> key.getBytes(ISO_8859_1)).toList();
  }

  private String ofAll(long keys) {
    return count(keys) + " (" + percent((double) keys / expected.size()) + ")";
  }

  private void say(String line) {
    terminal.print("   " + line);
  }

  private static long hash(byte[] value) {
    return HASH.hash(value, 0, value.length);
  }
}
