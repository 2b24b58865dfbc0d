package dev.ringway.store.data;

import dev.ringway.Node;
import dev.ringway.store.Entry;
import dev.ringway.store.Store;
import dev.ringway.store.member.Member;
import dev.ringway.store.member.View;
import dev.ringway.store.member.Workers;
import dev.ringway.store.spi.NotAppliedException;
import dev.ringway.store.spi.Shard;
import dev.ringway.store.text.KeyText;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Runs reads and writes on their keys' owners, holding, slowing and pulling moving keys as the view
 * says.
 */
public final class Operations {
  /** Below this many keys, handing work to other threads costs more than it gains. */
  private static final int PARALLEL_FROM = 256;

  private interface Action<T> {
    void run(Shard shard, long epoch, List<T> items);
  }

  /** The items of one owner. */
  private static final class Group<T> {
    final int owner;
    final List<T> items = new ArrayList<>();
    final Map<Node, List<byte[]>> moving = new HashMap<>();
    @Nullable NotAppliedException refusal;

    Group(int owner) {
      this.owner = owner;
    }
  }

  private final Member member;

  public Operations(Member member) {
    this.member = member;
  }

  public Optional<byte[]> get(byte[] key) {
    List<Optional<byte[]>> found = new ArrayList<>(1);
    run(key, key, false, (shard, epoch, keys) -> found.addAll(shard.get(epoch, keys)));
    return found.get(0);
  }

  public List<Optional<byte[]>> getAll(List<byte[]> keys) {
    List<byte[]> wanted = List.copyOf(keys);
    List<Optional<byte[]>> found =
        new ArrayList<>(Collections.nCopies(keys.size(), Optional.empty()));
    runAll(
        IntStream.range(0, wanted.size()).boxed().toList(),
        wanted::get,
        false,
        (shard, epoch, indexes) -> {
          List<Optional<byte[]>> values =
              shard.get(epoch, indexes.stream().map(wanted::get).toList());
          for (int i = 0; i < values.size(); i++) {
            found.set(indexes.get(i), values.get(i));
          }
        });
    return Collections.unmodifiableList(found);
  }

  public void put(Entry entry) {
    requireStorable(entry);
    run(entry, entry.key(), true, Shard::put);
  }

  public void putAll(List<Entry> entries) {
    entries.forEach(this::requireStorable);
    runAll(entries, Entry::key, true, Shard::put);
  }

  public int deleteAll(List<byte[]> keys) {
    AtomicInteger deleted = new AtomicInteger();
    runAll(
        keys,
        key -> key,
        true,
        (shard, epoch, some) -> deleted.addAndGet(shard.delete(epoch, some)));
    return deleted.get();
  }

  /** The common case, one key that is not moving, without the bookkeeping of a batch. */
  private <T> void run(T item, byte[] key, boolean write, Action<T> action) {
    List<T> items = List.of(item);
    View view = member.enter();
    try (view) {
      int owner = view.owner(key, 0, key.length);
      if (view.source(key, 0, key.length, owner) == null
          && !(write && view.writePause(key, 0, key.length, owner) > 0)) {
        action.run(view.shard(owner), view.epoch(), items);
        return;
      }
    } catch (NotAppliedException e) {
      member.catchUp(view, e);
    }
    runAll(items, same -> key, write, action);
  }

  private <T> void runAll(
      List<T> items, Function<T, byte[]> keyOf, boolean write, Action<T> action) {
    for (List<T> pending = items; !pending.isEmpty(); ) {
      List<T> left = new ArrayList<>();
      Map<Integer, Group<T>> groups = new HashMap<>();
      long pause = 0;
      View view = member.enter();
      try (view) {
        for (T item : pending) {
          byte[] key = keyOf.apply(item);
          int owner = view.owner(key, 0, key.length);
          Node source = view.source(key, 0, key.length, owner);
          // Once one write pauses the rest do, or two writes to one key could change places.
          if (write && pause == 0 && source == null) {
            pause = view.writePause(key, 0, key.length, owner);
          }
          if (pause > 0 || (source != null && view.holds())) {
            left.add(item);
            continue;
          }
          Group<T> group = groups.computeIfAbsent(owner, Group::new);
          group.items.add(item);
          if (source != null) {
            group.moving.computeIfAbsent(source, node -> new ArrayList<>()).add(key);
          }
        }
        if (pending.size() < PARALLEL_FROM) {
          groups.values().forEach(group -> run(view, group, action));
        } else {
          member.workers().forEach(groups.values(), group -> run(view, group, action));
        }
      }
      for (Group<T> group : groups.values()) {
        if (group.refusal != null) {
          member.catchUp(view, group.refusal);
          left.addAll(0, group.items);
        }
      }
      if (pause > 0) {
        Workers.pause(Duration.ofNanos(pause));
      } else if (!left.isEmpty()) {
        member.awaitRelease(view);
      }
      pending = left;
    }
  }

  private static <T> void run(View view, Group<T> group, Action<T> action) {
    try {
      group.moving.forEach((source, keys) -> view.pull(source, group.owner, keys));
      action.run(view.shard(group.owner), view.epoch(), group.items);
    } catch (NotAppliedException e) {
      group.refusal = e;
    }
  }

  private void requireStorable(Entry entry) {
    if (entry.redisType().isPresent()) {
      if (!member.inView(view -> view.shard(0).holdsRedisTypes())) {
        throw new IllegalArgumentException(
            "'%s' is a Redis %s, which only Redis shards can hold"
                .formatted(KeyText.of(entry.key()), entry.redisType().get()));
      }
    } else if (entry.key().length > Store.MAX_KEY_BYTES) {
      throw new IllegalArgumentException(
          "a key has %d bytes; the limit is %d".formatted(entry.key().length, Store.MAX_KEY_BYTES));
    }
    if (entry.value().length > Store.MAX_VALUE_BYTES) {
      throw new IllegalArgumentException(
          "the value of '%s' has %d bytes; the limit is %d"
              .formatted(KeyText.of(entry.key()), entry.value().length, Store.MAX_VALUE_BYTES));
    }
  }
}
