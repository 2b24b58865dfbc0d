package dev.ringway.cli.option;

import dev.ringway.Hash;
import dev.ringway.Strategy;
import dev.ringway.cli.input.InputException;
import dev.ringway.cli.output.Terminal;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The strategy flags, which override what a file or a cluster says. */
public final class StrategyOptions {
  public static final String TAG_HELP =
      "Hash only the part of a key between these two characters, such as {}.";

  private static final String KETAMA =
      "programs differ in their ketama, so name yours: twemproxy, libmemcached (the C client),"
          + " spymemcached (the Java client) or dubbo; for nginx's consistent hash, nginx";

  private static final String TAG = "hash-tag";

  @Option(
      names = "--strategy",
      paramLabel = "STRATEGY",
      completionCandidates = Strategies.class,
      description = "One of: ${COMPLETION-CANDIDATES}.")
  @Nullable String name;

  @Option(
      names = "--hash",
      paramLabel = "HASH",
      completionCandidates = Hashes.class,
      description = "One of: ${COMPLETION-CANDIDATES}; for twemproxy, one of its own.")
  @Nullable String hash;

  @Option(names = "--points", paramLabel = "N", description = "A ring's points per unit of weight.")
  @Nullable Integer points;

  @Option(names = "--slots", paramLabel = "N", description = "The size of a slot table.")
  @Nullable Integer slots;

  @Option(names = "--hash-tag", paramLabel = "XY", description = TAG_HELP)
  @Nullable String tag;

  @Mixin TogetherOptions together;

  public @Nullable String name() {
    return name;
  }

  public boolean anyGiven() {
    return together.anyGiven()
        || Stream.of(name, hash, points, slots, tag).anyMatch(Objects::nonNull);
  }

  /**
   * Returns a strategy with these flags applied. Another strategy starts from its own defaults, but
   * keeps the hash tag and the prefixes, on which applications rely. An empty tag turns tags off.
   */
  public Strategy applyTo(Strategy base, Terminal terminal) {
    if (name != null
        && name.toLowerCase(Locale.ROOT).contains("ketama")
        && !Strategy.names().contains(name)) {
      throw new InputException(KETAMA);
    }
    boolean same = name == null || name.equals(base.name());
    Strategy strategy = Strategy.named(Objects.requireNonNullElse(name, base.name()));
    Map<String, String> settings = new HashMap<>(same ? base.settings() : Map.of());
    if (!same && tag == null) {
      strategy = keepTag(base, strategy, terminal);
    }
    override(settings, "hash", hash);
    override(settings, "points", points);
    override(settings, "slots", slots);
    override(settings, TAG, tag);
    settings.remove(TAG, "");
    for (Map.Entry<String, String> setting : settings.entrySet()) {
      String value = setting.getValue();
      strategy =
          switch (setting.getKey()) {
            case "hash" -> strategy.withHash(value);
            case "points" -> strategy.withPoints(Integer.parseInt(value));
            case "slots" -> strategy.withSlots(Integer.parseInt(value));
            case TAG -> strategy.withHashTag(value);
            default -> throw new IllegalStateException("no flag for setting " + setting.getKey());
          };
    }
    return strategy.withTogether(together.applyTo(base.together()));
  }

  /** Returns the delimiters by which a strategy keeps keys together, or null. */
  public static @Nullable String tagOf(Strategy strategy) {
    return strategy.name().equals("redis-cluster") ? "{}" : strategy.settings().get(TAG);
  }

  private static Strategy keepTag(Strategy from, Strategy to, Terminal terminal) {
    String kept = tagOf(from);
    if (kept == null || kept.equals(tagOf(to))) {
      return to;
    }
    try {
      return to.withHashTag(kept);
    } catch (IllegalArgumentException e) {
      terminal.warn("the hash tag " + kept + " is dropped: " + e.getMessage());
      return to;
    }
  }

  private static void override(Map<String, String> settings, String key, @Nullable Object flag) {
    if (flag != null) {
      settings.put(key, flag.toString());
    }
  }

  static final class Strategies implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Strategy.names().iterator();
    }
  }

  static final class Hashes implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Hash.names().iterator();
    }
  }
}
