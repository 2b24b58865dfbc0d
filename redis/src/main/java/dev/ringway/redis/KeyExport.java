package dev.ringway.redis;

import static dev.ringway.redis.Link.fields;
import static dev.ringway.redis.StreamPieces.required;

import dev.ringway.redis.Recipe.Command;
import dev.ringway.redis.Recipe.Verb;
import dev.ringway.store.Entry;
import dev.ringway.store.Store;
import dev.ringway.store.spi.ShardContext;
import dev.ringway.store.text.KeyText;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Turns what {@link Script#CONTENTS} found under one key into entries that rebuild it. */
final class KeyExport {
  /** A part is loaded in one transaction, which must not stall the server. */
  private static final int PART_BYTES = 1 << 20;

  private static final int ARGUMENT_OVERHEAD = 8;

  private final List<Recipe> parts = new ArrayList<>();
  private List<Command> commands = new ArrayList<>();
  private long partBytes = PART_BYTES;

  private KeyExport() {}

  /** Returns no entry for a key that is gone, and a plain one for a string that a put can take. */
  static List<Entry> entries(ShardContext context, byte[] key, List<?> found) {
    String type = Link.text(found.get(0));
    long expiry = (Long) found.get(1);
    Object contents = found.get(2);
    if (contents == null || expiry == Script.GONE) {
      return List.of();
    }
    List<Entry> entries = new ArrayList<>();
    if (type.equals("string")
        && contents instanceof byte[] value
        && key.length <= Store.MAX_KEY_BYTES
        && value.length <= Store.MAX_VALUE_BYTES) {
      entries.add(Entry.of(key, value));
    } else {
      for (Recipe part : new KeyExport().parts(type, contents, Link.list(found.get(3)))) {
        byte[] value = part.toBytes();
        if (value.length > Store.MAX_VALUE_BYTES) {
          throw context.failure(
              "holds an element in the %s '%s' that is larger than the limit of %d bytes"
                  .formatted(type, KeyText.of(key), Store.MAX_VALUE_BYTES));
        }
        entries.add(Entry.of(key, value).withRedisType(type));
      }
    }
    if (expiry >= 0) {
      entries.replaceAll(entry -> entry.expiringAt(Instant.ofEpochMilli(expiry)));
    }
    return entries;
  }

  private List<Recipe> parts(String type, Object contents, List<?> fieldExpiries) {
    switch (type) {
      case "string" -> string((byte[]) contents);
      case "list" -> Link.list(contents).forEach(element -> extend(Verb.RPUSH, element));
      case "set" -> Link.list(contents).forEach(member -> extend(Verb.SADD, member));
      case "zset" -> sortedSet(Link.list(contents));
      case "hash" -> hash(Link.list(contents), fieldExpiries);
      case "stream" -> stream(fields(contents));
      // An array or a module's type has no commands that Ringway knows.
      default -> add(Verb.RESTORE, 0, contents, "REPLACE");
    }
    return parts;
  }

  private void string(byte[] value) {
    int at = 0;
    do {
      Object piece = Arrays.copyOfRange(value, at, Math.min(value.length, at + PART_BYTES));
      add(Verb.APPEND, piece);
      at += PART_BYTES;
    } while (at < value.length);
  }

  private void sortedSet(List<?> membersAndScores) {
    for (int i = 0; i < membersAndScores.size(); i += 2) {
      extend(Verb.ZADD, membersAndScores.get(i + 1), membersAndScores.get(i));
    }
  }

  private void hash(List<?> fieldsAndValues, List<?> expiries) {
    for (int i = 0; i < fieldsAndValues.size(); i += 2) {
      extend(Verb.HSET, fieldsAndValues.get(i), fieldsAndValues.get(i + 1));
    }
    for (int i = 0; i < expiries.size(); i++) {
      if ((Long) expiries.get(i) >= 0) {
        add(Verb.HPEXPIREAT, expiries.get(i), "FIELDS", 1, fieldsAndValues.get(2 * i));
      }
    }
  }

  /** The groups go before the entries, for the reason that {@link StreamPieces} gives. */
  private void stream(Map<String, Object> stream) {
    List<Map<String, Object>> groups =
        Link.list(stream.get("groups")).stream().map(Link::fields).toList();
    add(Verb.XADD, "MAXLEN", 0, "0-1", "", "");
    add(Verb.XSETID, "0-0");
    groups.forEach(this::group);
    for (Object item : Link.list(stream.get("entries"))) {
      List<Object> words = new ArrayList<>(Link.list(Link.list(item).get(1)));
      words.add(0, Link.list(item).get(0));
      add(Verb.XADD, words.toArray());
    }
    Object last = required(stream, "last-generated-id");
    add(Verb.XSETID, last);
    if (stream.containsKey("entries-added")) {
      add(
          Verb.STREAM_COUNTERS,
          last,
          "ENTRIESADDED",
          required(stream, "entries-added"),
          "MAXDELETEDID",
          required(stream, "max-deleted-entry-id"));
    }
    for (Map<String, Object> group : groups) {
      if (group.containsKey("entries-read")) {
        add(
            Verb.GROUP_COUNTERS,
            required(group, "name"),
            required(group, "last-delivered-id"),
            "ENTRIESREAD",
            required(group, "entries-read"));
      }
    }
  }

  private void group(Map<String, Object> group) {
    Object name = required(group, "name");
    add(Verb.GROUP, name, required(group, "last-delivered-id"));
    for (Object consumer : Link.list(group.get("consumers"))) {
      add(Verb.CONSUMER, name, required(fields(consumer), "name"));
    }
    for (Object pending : Link.list(group.get("pending"))) {
      List<?> row = Link.list(pending);
      Object id = row.get(0);
      Object consumer = row.get(1);
      Object deliveredAt = row.get(2);
      // XNACK FATAL sets the largest count, which Lua's numbers turn into the smallest.
      long deliveries = (Long) row.get(3) < 0 ? Long.MAX_VALUE : (Long) row.get(3);
      add(Verb.XADD, id, "", "");
      add(
          Verb.XCLAIM,
          name,
          consumer,
          0,
          id,
          "TIME",
          deliveredAt,
          "RETRYCOUNT",
          deliveries,
          "FORCE",
          "JUSTID");
    }
    add(Verb.XTRIM, "MAXLEN", 0);
    add(Verb.XSETID, "0-0");
  }

  /** Starts a command, and a new part if this one is full. */
  private void add(Verb verb, Object... arguments) {
    if (partBytes >= PART_BYTES) {
      commands = new ArrayList<>();
      parts.add(new Recipe(parts.size() + 1, commands));
      partBytes = 0;
    }
    commands.add(new Command(verb, new ArrayList<>()));
    append(arguments);
  }

  /** Adds elements to the command before, while its part has room. */
  private void extend(Verb verb, Object... elements) {
    if (partBytes >= PART_BYTES) {
      add(verb, elements);
    } else {
      append(elements);
    }
  }

  private void append(Object[] arguments) {
    for (Object argument : arguments) {
      byte[] bytes = Link.bytes(argument);
      commands.get(commands.size() - 1).arguments().add(bytes);
      partBytes += bytes.length + ARGUMENT_OVERHEAD;
    }
  }
}
