package dev.ringway.proxy.redis;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.ringway.proxy.redis.command.Command;
import dev.ringway.proxy.redis.command.Handling;
import dev.ringway.proxy.redis.command.KeyRule;
import dev.ringway.proxy.redis.command.Refusal;
import dev.ringway.proxy.redis.resp.Request;
import dev.ringway.proxy.redis.resp.Resp;
import dev.ringway.proxy.redis.session.Session;
import dev.ringway.proxy.redis.session.ShardCalls.Call;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;

/**
 * Asks a shard about a command that the table lacks, as one of a newer server or of a module. Each
 * lane has one.
 */
final class CommandLookup {
  private static final int MAX_NAME_BYTES = 64;

  /** They would stall a shared connection, or change more than their keys. */
  private static final Set<String> UNSAFE_FLAGS = Set.of("admin", "blocking", "pubsub");

  /** They take a key to where it would never be found. */
  private static final Set<String> UNSAFE_COMMANDS = Set.of("migrate", "move", "restore-asking");

  /** The commands whose only key is always their first argument. */
  private final Map<String, Command> simple = new HashMap<>();

  /** Returns a row for this very request, or fails with its refusal. */
  CompletableFuture<Command> find(Session session, Request offered) {
    if (offered.size(0) > MAX_NAME_BYTES) {
      throw Refusal.unsupported(offered, 1);
    }
    String name = offered.text(0).toUpperCase(Locale.ROOT);
    Command known = simple.get(name);
    if (known != null) {
      return completedFuture(known);
    }
    Request request = offered.copy();
    byte[] question = Resp.command("COMMAND", Resp.bytes("INFO"), request.argument(0));
    return ask(session, request, question)
        .thenCompose(rows -> judge(session, request, name, Resp.elementsOf(rows.get(0))));
  }

  private CompletableFuture<Command> judge(
      Session session, Request request, String name, List<byte[]> row) {
    if (row.isEmpty() || UNSAFE_COMMANDS.contains(Resp.textOf(row.get(0)))) {
      throw Refusal.unsupported(request, 1);
    }
    List<String> flags = Resp.elementsOf(row.get(2)).stream().map(Resp::textOf).toList();
    if (!Collections.disjoint(flags, UNSAFE_FLAGS)) {
      throw Refusal.unsupported(request, 1);
    }
    int arity = (int) Resp.integerOf(row.get(1));
    boolean writes = !flags.contains("readonly");
    if (Resp.integerOf(row.get(3)) == 1
        && Resp.integerOf(row.get(4)) == 1
        && Math.abs(arity) > 1
        && !flags.contains("movablekeys")) {
      Command command =
          new Command(
              -1, "", name, arity, writes, 1, 1, 1, KeyRule.RANGE, Handling.FORWARD, List.of());
      simple.put(name, command);
      return completedFuture(command);
    }
    List<byte[]> words = request.arguments(0);
    words.addAll(0, List.of(Resp.bytes("COMMAND"), Resp.bytes("GETKEYS")));
    return ask(session, request, Resp.command(words))
        .thenApply(
            keys ->
                new Command(
                    -1,
                    "",
                    name,
                    arity,
                    writes,
                    0,
                    0,
                    0,
                    KeyRule.LISTED,
                    Handling.FORWARD,
                    indexes(request, keys)));
  }

  /** Returns a reply's elements. One without any, such as an error, refuses the request. */
  private static CompletableFuture<List<byte[]>> ask(
      Session session, Request request, byte[] question) {
    return session
        .calls()
        .run(List.of(Call.anywhere(question)), () -> true)
        .thenApply(
            replies -> {
              List<byte[]> elements = Resp.elementsOf(replies.get(0));
              if (elements.isEmpty()) {
                throw Refusal.unsupported(request, 1);
              }
              return elements;
            });
  }

  /** Any argument that equals a key is routed as the key is. */
  private static List<Integer> indexes(Request request, List<byte[]> keys) {
    Set<String> wanted =
        keys.stream().map(Resp::textOf).collect(Collectors.toCollection(HashSet::new));
    List<Integer> indexes = new ArrayList<>();
    for (int at = 1; at < request.count(); at++) {
      if (wanted.remove(request.text(at))) {
        indexes.add(at);
      }
    }
    if (!wanted.isEmpty()) {
      throw Refusal.unsupported(request, 1);
    }
    return indexes;
  }
}
