package dev.ringway.store;

import java.util.Collection;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Consumer;

/** How to carry out a change. Immutable. */
public final class ChangeOptions {
  private final boolean dryRun;
  private final OptionalLong rate;
  private final Set<String> discarded;
  private final Consumer<Progress> progress;
  private final Consumer<String> warnings;

  private ChangeOptions(
      boolean dryRun,
      OptionalLong rate,
      Set<String> discarded,
      Consumer<Progress> progress,
      Consumer<String> warnings) {
    this.dryRun = dryRun;
    this.rate = rate;
    this.discarded = discarded;
    this.progress = progress;
    this.warnings = warnings;
  }

  /** {@return a real run at full speed, which discards nothing and has no listeners} */
  public static ChangeOptions defaults() {
    return new ChangeOptions(false, OptionalLong.empty(), Set.of(), step -> {}, warning -> {});
  }

  /**
   * {@return these options with or without a dry run}
   *
   * @param dryRun true to run the checks and count the keys, but change nothing
   */
  public ChangeOptions withDryRun(boolean dryRun) {
    return new ChangeOptions(dryRun, rate, discarded, progress, warnings);
  }

  /**
   * {@return these options with a rate limit}
   *
   * @param keysPerSecond at least 1; keys that members change or ask for are not held to it
   */
  public ChangeOptions withRate(long keysPerSecond) {
    if (keysPerSecond < 1) {
      throw new IllegalArgumentException(
          "the rate must be at least 1 key a second, not " + keysPerSecond);
    }
    return new ChangeOptions(dryRun, OptionalLong.of(keysPerSecond), discarded, progress, warnings);
  }

  /**
   * {@return these options, giving up <b>all keys</b> of nodes that are gone for good} A node that
   * the change removes is dropped without being read. One that stays starts again on an empty
   * shard. A node that answers and is intact is refused.
   *
   * @param names the nodes' names
   */
  public ChangeOptions withDiscarded(Collection<String> names) {
    return new ChangeOptions(dryRun, rate, Set.copyOf(names), progress, warnings);
  }

  /**
   * {@return these options with a progress listener}
   *
   * @param progress called at each step and batch, from any thread, one call at a time
   */
  public ChangeOptions withProgress(Consumer<Progress> progress) {
    return new ChangeOptions(dryRun, rate, discarded, progress, warnings);
  }

  /**
   * {@return these options with a listener for warnings}
   *
   * @param warnings told before anything moves of what deserves care, such as a server that forbids
   *     tracking, or the share of keys being discarded
   */
  public ChangeOptions withWarnings(Consumer<String> warnings) {
    return new ChangeOptions(dryRun, rate, discarded, progress, warnings);
  }

  /** {@return whether nothing is to be changed} */
  public boolean dryRun() {
    return dryRun;
  }

  /** {@return the limit in keys a second, if there is one} */
  public OptionalLong rate() {
    return rate;
  }

  /** {@return the nodes whose keys are given up} */
  public Set<String> discarded() {
    return discarded;
  }

  /** {@return the progress listener} */
  public Consumer<Progress> progress() {
    return progress;
  }

  /** {@return the listener for warnings} */
  public Consumer<String> warnings() {
    return warnings;
  }
}
