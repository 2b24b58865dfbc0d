package dev.ringway.redis;

import dev.ringway.store.spi.NotAppliedException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Moves keys of any type from one Redis to another, in two ways that may run side by side. No
 * operation runs on the target until the source's copy is gone, so a copy that is already there is
 * the same one.
 *
 * <p>A {@link Relay} never blocks a server, which is why members use it: two servers that MIGRATE
 * to each other would deadlock. Batches use it for short strings, since MIGRATE spends five system
 * calls on reading each key's reply, which is more than such a key costs otherwise.
 *
 * <p><b>Migrating</b> goes from server to server. A MIGRATE that timed out may land much later,
 * even after its key was moved again and deleted. So the same transaction records a <i>doubt</i> in
 * the source's marker if any key is left, and no key leaves for that target until someone has ended
 * the target's MIGRATE connections and cleared the doubt.
 */
final class KeyMover {
  static final Duration MIGRATE_TIMEOUT = Duration.ofSeconds(1);
  private static final String DOUBT = "doubt:";

  /** A server serves nobody else during a batch, and WATCH takes time quadratic in its keys. */
  private static final int BATCH_KEYS = 125;

  private static final int BATCH_BYTES = 2 << 20;

  private final Server source;
  private final Server target;
  private final Relay relay;
  private final long epoch;
  private final String doubtField;

  /** The keys that the source has among the first {@code covered} of a list. */
  private record Batch(int covered, List<byte[]> present) {}

  /** How many of the first keys of a list are dealt with, and how many of those moved. */
  private record Done(int covered, int moved) {
    static final Done NOTHING = new Done(0, 0);
  }

  KeyMover(Server source, Server target, long epoch) {
    this.source = source;
    this.target = target;
    this.relay = new Relay(source, target, epoch);
    this.epoch = epoch;
    this.doubtField = DOUBT + target.context.node().name();
  }

  /** Resolves all of a server's doubts. One about a node that is no peer is simply dropped. */
  static void settle(Server source, Map<String, Server> peers) {
    List<@Nullable String> fields =
        source.run(link -> Link.texts(link.call("HGETALL", Reserved.MARKER)));
    for (int i = 0; i < fields.size(); i += 2) {
      String field = String.valueOf(fields.get(i));
      if (field.startsWith(DOUBT)) {
        resolve(
            source,
            peers.get(field.substring(DOUBT.length())),
            field,
            String.valueOf(fields.get(i + 1)));
      }
    }
  }

  /** Moves keys that a member is waiting for, and returns how many the source had. */
  int pull(List<byte[]> keys) {
    return move(keys, false);
  }

  /** Moves keys that the source has just listed, and returns how many it still had. */
  int send(List<byte[]> keys) {
    int moved = 0;
    for (int from = 0; from < keys.size(); from += BATCH_KEYS) {
      List<byte[]> batch =
          new ArrayList<>(keys.subList(from, Math.min(keys.size(), from + BATCH_KEYS)));
      List<byte[]> copied = relay.copyShortStrings(batch);
      int dropped = copied.isEmpty() ? -1 : drop(copied);
      if (dropped >= 0) {
        moved += dropped;
        // These are the very arrays of the batch, so identity is the right comparison.
        Set<byte[]> gone = Collections.newSetFromMap(new IdentityHashMap<>());
        gone.addAll(copied);
        batch.removeIf(gone::contains);
      }
      moved += move(batch, source.address.migrates() && target.address.migrates());
    }
    return moved;
  }

  int move(List<byte[]> keys, boolean migrate) {
    int moved = 0;
    for (int from = 0; from < keys.size(); ) {
      List<byte[]> next = keys.subList(from, Math.min(keys.size(), from + BATCH_KEYS));
      Done done = migrate ? migrate(next) : relay(next);
      from += done.covered();
      moved += done.moved();
    }
    return moved;
  }

  private Done migrate(List<byte[]> keys) {
    List<byte[]> left = new ArrayList<>();
    Done done =
        source.run(
            epoch,
            link -> {
              link.send("WATCH", Reserved.MARKER);
              Batch batch = present(link, keys);
              if (batch.present().isEmpty()) {
                link.call("UNWATCH");
                return new Done(batch.covered(), 0);
              }
              link.send("MULTI");
              link.send(target.address.migrateHere(MIGRATE_TIMEOUT), batch.present());
              Script.DOUBT_IF_LEFT.send(link, batch.present(), doubtField, UUID.randomUUID());
              link.send("EXEC");
              int stayed =
                  link.replies().get(3) instanceof List<?> results
                          && results.get(1) instanceof Long count
                      ? count.intValue()
                      : batch.present().size();
              if (stayed > 0) {
                left.addAll(batch.present());
              }
              return new Done(batch.covered(), batch.present().size() - stayed);
            });
    // Whatever went wrong, relaying either copes with it or reports it.
    return new Done(done.covered(), done.moved() + move(left, false));
  }

  private Done relay(List<byte[]> keys) {
    Batch batch = source.read(epoch, link -> present(link, keys));
    if (batch.present().isEmpty()) {
      return new Done(batch.covered(), 0);
    }
    if (!relay.copy(batch.present())) {
      return Done.NOTHING;
    }
    int dropped = drop(batch.present());
    return dropped < 0 ? Done.NOTHING : new Done(batch.covered(), dropped);
  }

  /** Deletes copied keys from the source, and returns how many; or -1 if a doubt is in the way. */
  private int drop(List<byte[]> keys) {
    return source.run(
        epoch,
        link ->
            Script.DROP.run(link, keys, epoch, doubtField) instanceof Long count
                ? count.intValue()
                : -1);
  }

  /** Covers no keys if it had to resolve a doubt first. */
  private Batch present(Link link, List<byte[]> keys) {
    Object reply = Script.PRESENT.run(link, keys, epoch, doubtField, BATCH_BYTES);
    if (!(reply instanceof List<?> numbers)) {
      NotAppliedException.repeatable(() -> endMigrations(target));
      Script.CLEAR_DOUBT.run(link, List.of(), doubtField, Link.text(reply));
      return new Batch(0, List.of());
    }
    return new Batch(
        ((Long) numbers.get(0)).intValue(),
        numbers.stream().skip(1).map(index -> keys.get(((Long) index).intValue())).toList());
  }

  private static void resolve(Server source, @Nullable Server target, String field, String token) {
    if (target != null) {
      endMigrations(target);
    }
    source.run(
        link -> Objects.requireNonNull(Script.CLEAR_DOUBT.run(link, List.of(), field, token)));
  }

  private static boolean endMigrations(Server target) {
    return target.run(
        link -> {
          Clients.killMigrations(link);
          return true;
        });
  }
}
