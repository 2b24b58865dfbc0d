package dev.ringway.redis;

import dev.ringway.store.spi.Copy;
import dev.ringway.store.spi.Copy.Form;
import dev.ringway.store.spi.CopySource;
import dev.ringway.store.spi.CopyTarget;
import dev.ringway.store.spi.Shard;
import dev.ringway.store.spi.UnfitException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Reads a server's moving keys. A key's size, value and expiry are asked for separately, in long
 * pipelines: should it change in between, that is reported, and it is read again.
 */
final class RedisCopySource implements CopySource {
  /** Serializing this much takes a server a few milliseconds. */
  private static final long BIG_BYTES = 512 << 10;

  private static final long BATCH_BYTES = 512 << 10;
  private static final byte[] MEMORY = Link.bytes("MEMORY");
  private static final byte[] USAGE = Link.bytes("USAGE");

  private final Server server;
  private final long epoch;
  private final Consumer<byte[]> changed;
  private final Link link;
  private final Tracker tracker;
  private final StreamWatch streams;

  /** Whether any key had an expiry once tracking had begun. Setting one later is reported. */
  private final boolean anyExpiry;

  RedisCopySource(Server server, long epoch, Predicate<byte[]> moving, Consumer<byte[]> changed) {
    this.server = server;
    this.epoch = epoch;
    this.changed = changed;
    // A deposed primary that has come back empty would pass for a source without keys.
    server.doubt();
    this.tracker =
        new Tracker(
            server,
            key -> {
              if (moving.test(key)) {
                changed.accept(key);
              }
            });
    try {
      this.link = server.connect();
      this.streams = server.use(link, StreamWatch::new);
      this.anyExpiry = server.use(link, same -> Info.of(link, "keyspace").anyExpiry());
    } catch (RuntimeException e) {
      tracker.close();
      throw e;
    }
  }

  @Override
  public Shard.Page<byte[]> keys(Shard.@Nullable Cursor cursor) {
    return server.use(link, same -> Listing.keys(server, link, cursor));
  }

  @Override
  public void read(List<byte[]> keys, boolean listed, Consumer<List<Copy>> batches) {
    List<@Nullable Object> sizes =
        server.use(
            link,
            same -> {
              keys.forEach(key -> link.send(MEMORY, USAGE, key));
              return link.results();
            });
    List<Copy> copies = new ArrayList<>();
    List<byte[]> small = new ArrayList<>();
    long bytes = 0;
    for (int i = 0; i < keys.size(); i++) {
      if (!(sizes.get(i) instanceof Long size)) {
        copies.add(Copy.absent(keys.get(i)));
        streams.note(keys.get(i), "");
      } else if (size > BIG_BYTES) {
        copies.add(Copy.big(keys.get(i)));
      } else {
        small.add(keys.get(i));
        bytes += size;
      }
      if (bytes > BATCH_BYTES || i == keys.size() - 1) {
        server.perform(link, same -> readSmall(small, anyExpiry || !listed, copies));
        batches.accept(List.copyOf(copies));
        copies.clear();
        small.clear();
        bytes = 0;
      }
    }
  }

  @Override
  public void copyInPieces(byte[] key, CopyTarget target, BooleanSupplier worthwhile) {
    server.perform(
        link,
        same -> {
          if (!new Piecemeal(link, (RedisCopyTarget) target, key, worthwhile).copy(streams)) {
            changed.accept(key);
          }
        });
  }

  @Override
  public void check() {
    tracker.barrier(link);
  }

  @Override
  public void fence(long later) {
    String own = RedisCopyTarget.connectionName(server.context, epoch);
    if (!server.use(link, same -> Marking.fence(link, server.context, later, own))) {
      throw server.context.failure("has become another node's shard");
    }
  }

  @Override
  public void barrier() {
    tracker.barrier(link);
    server.perform(
        link,
        same -> {
          streams.compare(link, changed);
          // After a fence, this shows that no member can be writing to a promoted replica.
          Confirmations.awaitAll(server, link);
        });
  }

  @Override
  public void close() {
    tracker.close();
    server.discard(link);
  }

  private void readSmall(List<byte[]> keys, boolean withExpiry, List<Copy> copies) {
    if (keys.isEmpty()) {
      return;
    }
    link.send("MGET", keys);
    if (withExpiry) {
      Script.EXPIRIES.send(link, keys);
    }
    List<@Nullable Object> replies = link.results();
    List<?> values = Link.list(replies.get(0));
    List<byte[]> others = new ArrayList<>();
    for (int i = 0; i < keys.size(); i++) {
      if (values.get(i) instanceof byte[] value) {
        long expiry = withExpiry ? (Long) Link.list(replies.get(1)).get(i) : Copy.NEVER;
        copies.add(copy(keys.get(i), Form.STRING, value, expiry));
      } else {
        others.add(keys.get(i));
      }
    }
    if (!others.isEmpty()) {
      readSerialized(others, copies);
    }
  }

  private void readSerialized(List<byte[]> keys, List<Copy> copies) {
    List<?> found = Link.list(Script.DUMPS.run(link, keys, Spool.LONGEST_WORD));
    for (int i = 0; i < keys.size(); i++) {
      byte[] key = keys.get(i);
      streams.note(key, Link.text(found.get(3 * i)));
      Object dump = found.get(3 * i + 1);
      if (dump instanceof byte[] payload) {
        copies.add(copy(key, Form.SERIALIZED, payload, (Long) found.get(3 * i + 2)));
      } else {
        copies.add(dump == null ? Copy.absent(key) : Copy.big(key));
      }
    }
    if (streams.overwhelmed()) {
      throw new UnfitException(
          server.context.says(
              "would send over %d streams: move fewer keys at once"
                  .formatted(StreamWatch.MAX_STREAMS)));
    }
  }

  private static Copy copy(byte[] key, Form form, byte[] content, long expiry) {
    if (expiry == Script.GONE) {
      return Copy.absent(key);
    }
    return content.length > Spool.LONGEST_WORD
        ? Copy.big(key)
        : new Copy(key, form, content, expiry);
  }
}
