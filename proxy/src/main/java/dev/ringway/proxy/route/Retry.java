package dev.ringway.proxy.route;

import dev.ringway.proxy.net.Lane;
import dev.ringway.proxy.net.Waiter;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Repeats an attempt each time that its ticket has been woken, until it has an outcome. */
@SuppressWarnings("FutureReturnValueIgnored")
final class Retry<T> implements Waiter {
  private final Lane lane;
  private final Function<Ticket, @Nullable CompletableFuture<T>> attempt;
  private final Ticket ticket = new Ticket(this);
  private final CompletableFuture<T> result = new CompletableFuture<>();
  private int suspensions;

  Retry(Lane lane, Function<Ticket, @Nullable CompletableFuture<T>> attempt) {
    this.lane = lane;
    this.attempt = attempt;
  }

  CompletableFuture<T> start() {
    run();
    return result;
  }

  @Override
  public void suspend() {
    suspensions++;
  }

  @Override
  public void resume() {
    if (--suspensions == 0) {
      lane.defer(this::run);
    }
  }

  private void run() {
    try {
      CompletableFuture<T> outcome = attempt.apply(ticket);
      if (outcome != null) {
        outcome.whenComplete(
            (value, failure) -> {
              if (failure == null) {
                result.complete(value);
              } else {
                result.completeExceptionally(failure);
              }
            });
      }
    } catch (RuntimeException e) {
      result.completeExceptionally(e);
    }
  }
}
