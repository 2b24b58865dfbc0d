package dev.ringway.proxy.redis.command;

import dev.ringway.proxy.redis.resp.Request;
import java.util.stream.IntStream;

/** How to find which arguments of a request are keys. */
public enum KeyRule {
  NONE,
  /** From the command's first key to its last, by its step. */
  RANGE,
  /** A count, then that many keys. */
  COUNTED,
  /** A destination, a count, then that many keys. */
  STORED,
  /** A script or a timeout, a count, then that many keys. */
  SECOND,
  /** A subcommand, then its key. */
  SUBCOMMAND,
  /** The first half of what follows STREAMS. */
  STREAMS,
  SORT,
  RADIUS,
  COPY,
  /** Those that a shard has named for this very request. */
  LISTED;

  /** Returns the keys' indexes, or refuses an option that reaches beyond them. */
  int[] find(Command command, Request request) {
    return switch (this) {
      case NONE -> new int[0];
      case RANGE -> range(command, request);
      case COUNTED -> counted(request, 1).toArray();
      case STORED -> IntStream.concat(IntStream.of(1), counted(request, 2)).toArray();
      case SECOND -> counted(request, 2).toArray();
      case SUBCOMMAND -> subcommand(request);
      case STREAMS -> streams(request);
      case SORT -> sort(request);
      case RADIUS -> radius(command, request);
      case COPY -> copy(request);
      case LISTED -> command.listedKeys().stream().mapToInt(key -> key).toArray();
    };
  }

  private static int[] range(Command command, Request request) {
    int last = command.lastKey() < 0 ? request.count() + command.lastKey() : command.lastKey();
    int span = last - command.firstKey() + 1;
    if (span % command.step() != 0) {
      throw Refusal.arity(command.name());
    }
    int[] keys = new int[span / command.step()];
    for (int i = 0; i < keys.length; i++) {
      keys[i] = command.firstKey() + i * command.step();
    }
    return keys;
  }

  private static IntStream counted(Request request, int at) {
    int keys = count(request, at);
    // With a count that makes no sense there are no keys, and any shard will say what is wrong.
    return IntStream.range(at + 1, at + 1 + (keys < request.count() - at ? keys : 0));
  }

  /** Reads a count as Redis does, and returns 0 for anything else. */
  private static int count(Request request, int at) {
    int count = 0;
    for (int i = 0; i < request.size(at); i++) {
      int digit = request.bytes()[request.offset(at) + i] - '0';
      if (digit < 0 || digit > 9 || i == 9) {
        return 0;
      }
      count = 10 * count + digit;
    }
    return count;
  }

  private static int[] subcommand(Request request) {
    if (request.is(0, "MEMORY") && !request.is(1, "USAGE")) {
      throw Refusal.unsupported(request, 2);
    }
    return request.count() > 2 ? new int[] {2} : new int[0];
  }

  private static int[] streams(Request request) {
    for (int at = 1; at < request.count(); at++) {
      if (request.is(at, "STREAMS")) {
        return IntStream.range(at + 1, at + 1 + (request.count() - at - 1) / 2).toArray();
      } else if (request.is(at, "GROUP")) {
        at += 2;
      } else if (request.is(at, "COUNT") || request.is(at, "BLOCK")) {
        at++;
      }
    }
    // Any shard will say what is wrong with it.
    return new int[0];
  }

  private static int[] sort(Request request) {
    int store = 0;
    for (int at = 2; at < request.count() - 1; at++) {
      if (request.is(at, "STORE")) {
        store = ++at;
      } else if (request.is(at, "BY") || request.is(at, "GET")) {
        at++;
      }
    }
    return withStore(store);
  }

  private static int[] radius(Command command, Request request) {
    int store = 0;
    for (int at = -command.arity(); at < request.count() - 1; at++) {
      if (request.is(at, "STORE") || request.is(at, "STOREDIST")) {
        store = ++at;
      }
    }
    return withStore(store);
  }

  private static int[] copy(Request request) {
    for (int at = 3; at < request.count(); at++) {
      if (request.is(at, "DB")) {
        throw Refusal.option("COPY with DB");
      }
    }
    return new int[] {1, 2};
  }

  private static int[] withStore(int store) {
    return store == 0 ? new int[] {1} : new int[] {1, store};
  }
}
