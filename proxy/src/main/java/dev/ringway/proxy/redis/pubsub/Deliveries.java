package dev.ringway.proxy.redis.pubsub;

import dev.ringway.proxy.net.Lane;
import dev.ringway.proxy.redis.resp.Protocol;
import dev.ringway.proxy.redis.session.Session;
import java.util.ArrayDeque;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Hands messages to their subscribers, in order. Each gets a copy, and thousands of copies would
 * not fit in memory at once. So when a round has written its fill, the rest waits for the next, and
 * no further messages are read meanwhile.
 */
final class Deliveries {
  private final Lane lane;
  private final Function<Topic, Set<Session>> subscribers;
  private final Consumer<Boolean> pauseFeeds;

  /** Each returns whether it is done. */
  private final Queue<BooleanSupplier> steps = new ArrayDeque<>();

  private boolean busy;

  Deliveries(Lane lane, Function<Topic, Set<Session>> subscribers, Consumer<Boolean> pauseFeeds) {
    this.lane = lane;
    this.subscribers = subscribers;
    this.pauseFeeds = pauseFeeds;
  }

  void add(Message message) {
    enqueue(new Delivery(message));
  }

  /**
   * Gives a result back once all earlier messages have been delivered, and before any later one.
   */
  <T> CompletableFuture<T> inTurn(T result) {
    CompletableFuture<T> turn = new CompletableFuture<>();
    enqueue(() -> turn.complete(result));
    return turn;
  }

  private void enqueue(BooleanSupplier step) {
    steps.add(step);
    if (!busy) {
      run();
    }
  }

  private void run() {
    busy = true;
    try {
      while (!steps.isEmpty() && steps.element().getAsBoolean()) {
        steps.remove();
      }
    } finally {
      busy = !steps.isEmpty();
      if (busy) {
        pauseFeeds.accept(true);
        lane.nextRound(this::resume);
      }
    }
  }

  private void resume() {
    run();
    if (!busy) {
      pauseFeeds.accept(false);
    }
  }

  private final class Delivery implements BooleanSupplier {
    private final Message message;
    private final byte[] asArray;
    private @Nullable Iterator<Session> remaining;

    Delivery(Message message) {
      this.message = message;
      this.asArray = message.frame().clone();
      asArray[0] = '*';
    }

    @Override
    public boolean getAsBoolean() {
      Set<Session> present = subscribers.apply(message.topic());
      Iterator<Session> sessions = remaining != null ? remaining : List.copyOf(present).iterator();
      remaining = sessions;
      while (sessions.hasNext() && !lane.crowded()) {
        Session session = sessions.next();
        if (present.contains(session)) {
          boolean old = session.protocol() == Protocol.RESP2;
          session.client().outbox().push(old ? asArray : message.frame());
        }
      }
      return !sessions.hasNext();
    }
  }
}
