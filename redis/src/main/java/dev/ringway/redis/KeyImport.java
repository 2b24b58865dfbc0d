package dev.ringway.redis;

import dev.ringway.redis.Recipe.Command;
import dev.ringway.redis.Recipe.Verb;
import dev.ringway.store.Entry;
import dev.ringway.store.text.KeyText;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import redis.clients.jedis.exceptions.JedisDataException;

/**
 * Stores entries of which some are {@link Recipe}s. Each is one transaction, so a server that lacks
 * a command or the memory keeps the key as it was.
 */
final class KeyImport {
  private static final int WINDOW_BYTES = 256 << 10;

  private record Item(Entry entry, @Nullable Recipe recipe) {}

  /** What a reply that is still to come answers. */
  private record Sent(Entry entry, boolean mayFail) {}

  private final Server server;
  private final List<Item> items = new ArrayList<>();
  private final List<Sent> unanswered = new ArrayList<>();

  /** Reads every recipe, so that a damaged one is refused before anything is sent. */
  KeyImport(Server server, List<Entry> entries) {
    this.server = server;
    for (Entry entry : entries) {
      items.add(new Item(entry, entry.redisType().isPresent() ? Recipe.of(entry) : null));
    }
  }

  /** Returns how many entries were written. */
  int write(Link link) {
    for (Item item : items) {
      Entry entry = item.entry();
      Recipe recipe = item.recipe();
      if (recipe == null) {
        RedisShard.set(link, entry);
        unanswered.add(new Sent(entry, false));
      } else if (entry.expiresAt().filter(Instant.now()::isAfter).isPresent()) {
        send(link, entry, "UNLINK", entry.key());
      } else {
        rebuild(link, entry, recipe);
      }
      if (link.unansweredBytes() > WINDOW_BYTES) {
        check(link);
      }
    }
    check(link);
    int replicas = server.address.waitsFor();
    if (replicas > 0) {
      Confirmations.require(server, link.call(Confirmations.command(replicas, server.timeout)));
    }
    return items.size();
  }

  private void rebuild(Link link, Entry entry, Recipe recipe) {
    byte[] key = entry.key();
    send(link, entry, "MULTI");
    // RESTORE replaces the key itself, and only once it has understood the value.
    if (recipe.part() == 1 && recipe.commands().get(0).verb() != Verb.RESTORE) {
      send(link, entry, "UNLINK", key);
    }
    for (Command command : recipe.commands()) {
      if (!command.verb().optional()) {
        send(link, entry, command.verb().words(), key, command.arguments());
      }
    }
    entry.expiresAt().ifPresent(time -> send(link, entry, "PEXPIREAT", key, time.toEpochMilli()));
    send(link, entry, "EXEC");
    for (Command command : recipe.commands()) {
      if (command.verb().optional()) {
        link.send(command.verb().words(), key, command.arguments());
        unanswered.add(new Sent(entry, true));
      }
    }
  }

  private void send(Link link, Entry entry, Object... words) {
    link.send(words);
    unanswered.add(new Sent(entry, false));
  }

  private void check(Link link) {
    List<@Nullable Object> replies = link.replies();
    for (int i = 0; i < replies.size(); i++) {
      Object reply = replies.get(i);
      for (Object each : reply instanceof List<?> all ? all : Collections.singleton(reply)) {
        if (each instanceof JedisDataException e && !unanswered.get(i).mayFail()) {
          throw refusal(unanswered.get(i).entry(), e);
        }
      }
    }
    unanswered.clear();
  }

  private RuntimeException refusal(Entry entry, JedisDataException e) {
    String error = String.valueOf(e.getMessage());
    if (!error.startsWith("ERR")) {
      return e;
    }
    String reason = Failures.whyKeyIsRefused(error);
    return server.context.failure(
        "cannot take the %s '%s': %s"
            .formatted(entry.redisType().orElse("string"), KeyText.of(entry.key()), reason));
  }
}
