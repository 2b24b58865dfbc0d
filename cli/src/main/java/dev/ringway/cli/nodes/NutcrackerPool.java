package dev.ringway.cli.nodes;

import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.Strategy;
import dev.ringway.cli.input.InputException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * One pool of a twemproxy configuration.
 *
 * @param name the pool's name
 * @param listen as written: {@code HOST:PORT}, or a socket's path and perhaps its permissions
 * @param redis true for Redis servers, false for memcached
 * @param redisAuth the password that clients and servers alike are asked for
 * @param redisDb the database on each server
 * @param timeout how long to wait for a server; without it twemproxy waits for ever
 * @param otherSettings twemproxy's settings that no other component stands for, as written
 * @param strategy what places keys as the pool does; none for {@code distribution: random}
 * @param nodes the servers; those of a Redis pool have addresses with password and database
 * @param servers the same, with addresses in a memcached pool too
 */
public record NutcrackerPool(
    String name,
    Optional<String> listen,
    boolean redis,
    Optional<String> redisAuth,
    int redisDb,
    Optional<Duration> timeout,
    Map<String, String> otherSettings,
    Optional<Strategy> strategy,
    List<Node> nodes,
    List<Node> servers) {

  /** Returns the pool's placement, or throws if it sends keys to servers at random. */
  public Placement placement() {
    return strategy
        .orElseThrow(
            () ->
                new InputException(
                    "pool %s has 'distribution: random', so its keys have no owners"
                        .formatted(InputException.quote(name))))
        .place(nodes);
  }

  /** Returns whether one of the other settings is true, or throws if it is no truth value. */
  public boolean flag(String setting) {
    return other(setting, NutcrackerFile::flag).orElse(false);
  }

  /** Returns one of the other settings, or throws if it is no whole number. */
  public Optional<Integer> number(String setting) {
    return other(setting, NutcrackerFile::number);
  }

  /** Leaves out the password. */
  @Override
  public String toString() {
    return "pool " + name;
  }

  private <T> Optional<T> other(String setting, Function<String, T> parser) {
    try {
      return Optional.ofNullable(otherSettings.get(setting)).map(parser);
    } catch (InputException e) {
      throw new InputException(
          "pool %s, %s: %s".formatted(InputException.quote(name), setting, e.getMessage()));
    }
  }
}
