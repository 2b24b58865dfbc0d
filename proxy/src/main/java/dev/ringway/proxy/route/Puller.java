package dev.ringway.proxy.route;

import dev.ringway.Node;
import dev.ringway.proxy.metrics.Meter;
import dev.ringway.proxy.net.Lane;
import dev.ringway.store.member.Member;
import dev.ringway.store.spi.NotAppliedException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Has the store pull moving keys, off the lane's thread. Each pair of nodes has one pull running,
 * and all that is asked for meanwhile goes in the next, so a frozen shard ties up few threads.
 */
final class Puller {
  private record Path(Routes routes, Node source, int owner) {}

  private record Batch(List<byte[]> keys, Set<Ticket> tickets) {}

  private final Lane lane;
  private final Member member;
  private final Map<Path, Batch> queued = new HashMap<>();
  private final Set<Path> running = new HashSet<>();

  Puller(Lane lane, Member member) {
    this.member = member;
    this.lane = lane;
  }

  /** Starts pulling, and parks the ticket until all keys have arrived. */
  void pull(Ticket ticket, Routes routes, List<Key> keys) {
    Set<Path> paths = new HashSet<>();
    for (Key key : keys) {
      Path path = new Path(routes, Objects.requireNonNull(key.source()), key.owner());
      Batch batch = queued.get(path);
      if (batch == null) {
        batch = new Batch(new ArrayList<>(), new HashSet<>());
        queued.put(path, batch);
        routes.enter();
      }
      batch.keys().add(key.bytes());
      if (batch.tickets().add(ticket)) {
        ticket.park();
      }
      paths.add(path);
    }
    lane.meters().add(Meter.PULLED_KEYS, keys.size());
    paths.forEach(this::startNext);
  }

  private void startNext(Path path) {
    if (!queued.containsKey(path) || !running.add(path)) {
      return;
    }
    Batch batch = Objects.requireNonNull(queued.remove(path));
    lane.offload(
        () -> run(path, batch.keys()),
        (pulled, failure) -> {
          running.remove(path);
          path.routes().leave();
          batch.tickets().forEach(ticket -> ticket.wake(Unroutable.of(failure)));
          startNext(path);
        });
  }

  /** If a shard turns the pull away and the view is out of date, the requests just start over. */
  private boolean run(Path path, List<byte[]> keys) {
    try {
      path.routes().view().pull(path.source(), path.owner(), keys);
      return true;
    } catch (NotAppliedException e) {
      member.catchUp(path.routes().view(), e);
      return false;
    }
  }
}
