package dev.ringway.dubbo;

import java.util.concurrent.CompletableFuture;

/** The tests' service. Each method answers with its provider's port. */
public interface Echo {
  int ask(String key, String order);

  int askAnyone();

  CompletableFuture<Integer> askLater(String key, String order);
}
