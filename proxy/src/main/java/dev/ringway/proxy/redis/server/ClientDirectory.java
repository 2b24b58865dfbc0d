package dev.ringway.proxy.redis.server;

import dev.ringway.proxy.net.Lane;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Predicate;

/** All clients of one proxy, by lane. Thread-safe. */
public final class ClientDirectory {
  private final Map<Lane, Set<ListedClient>> lanes = new ConcurrentHashMap<>();

  /** Call it on that lane. */
  public void add(Lane lane, ListedClient client) {
    lanes.computeIfAbsent(lane, none -> new LinkedHashSet<>()).add(client);
  }

  /** Call it on that lane. */
  public void remove(Lane lane, ListedClient client) {
    Objects.requireNonNull(lanes.get(lane)).remove(client);
  }

  /**
   * Applies an action to the chosen clients, each on its own lane, and completes on the caller's.
   */
  <T> CompletableFuture<List<T>> visit(
      Lane caller, Predicate<ListedClient> chosen, Function<ListedClient, T> action) {
    List<CompletableFuture<List<T>>> visits = new ArrayList<>();
    lanes.forEach(
        (lane, clients) ->
            visits.add(
                CompletableFuture.supplyAsync(
                    () ->
                        clients.stream()
                            .filter(client -> !client.session().client().closed())
                            .filter(chosen)
                            .map(action)
                            .toList(),
                    lane)));
    return CompletableFuture.allOf(visits.toArray(CompletableFuture<?>[]::new))
        .handleAsync(
            (all, failure) -> visits.stream().flatMap(visit -> visit.join().stream()).toList(),
            caller);
  }
}
