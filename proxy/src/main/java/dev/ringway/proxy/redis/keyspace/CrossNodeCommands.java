package dev.ringway.proxy.redis.keyspace;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.ringway.proxy.net.Reply;
import dev.ringway.proxy.redis.command.Command;
import dev.ringway.proxy.redis.command.Refusal;
import dev.ringway.proxy.redis.resp.Protocol;
import dev.ringway.proxy.redis.resp.Request;
import dev.ringway.proxy.redis.resp.Resp;
import dev.ringway.proxy.redis.script.ScriptCache;
import dev.ringway.proxy.redis.session.Session;
import dev.ringway.proxy.redis.session.ShardCalls.Call;
import dev.ringway.redis.Reserved;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs a command whose keys are on several nodes. The keys that it reads are dumped, and one script
 * on the node of its destination restores them under reserved names, runs the command, and deletes
 * them. So Redis still does the work, and the destination changes at once or not at all.
 */
public final class CrossNodeCommands {
  /** Lua can pass on only a few thousand arguments. */
  private static final int MAX_ARGUMENTS = 1000;

  private static final int MAX_RENAMES = 10;
  private static final String GUEST = Reserved.MARKER + ":probe:x";

  /** Takes a protocol, a count, as many names with a life and a dump, and then the command. */
  private static final String RUN_WITH_GUESTS =
      """
      redis.setresp(tonumber(ARGV[1]))
      local command = 3 + 3 * ARGV[2]
      local reply
      for at = 3, command - 1, 3 do
        local restored = redis.pcall('RESTORE', ARGV[at], ARGV[at + 1], ARGV[at + 2], 'REPLACE')
        if restored.err then reply = restored break end
      end
      reply = reply or redis.pcall(unpack(ARGV, command))
      for at = 3, command - 1, 3 do redis.call('UNLINK', ARGV[at]) end
      return reply
      """;

  /** Renames first, so that subscribers are told of a rename and not of a deletion. */
  private static final String DELETE_IF_SAME =
      """
      local dump = redis.call('DUMP', KEYS[1])
      if dump and redis.sha1hex(dump) ~= ARGV[1] then return 0 end
      if dump then
        redis.call('RENAME', KEYS[1], ARGV[2])
        redis.call('UNLINK', ARGV[2])
      end
      return 1
      """;

  /** A key as it was read; without a dump if it was absent. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Guest(int argument, long millisToLive, byte @Nullable [] dump) {}

  private final Session session;
  private final String name;
  private final boolean writes;
  private final List<byte[]> words;
  private final int home;
  private final List<Integer> guests;

  private CrossNodeCommands(Session session, Command command, Request request) {
    int[] keys = command.keys(request);
    this.session = session;
    this.name = command.name();
    this.writes = command.writes();
    this.words = request.arguments(0);
    this.home = keys[name.matches("COPY|RENAME.*|SMOVE") ? 1 : 0];
    this.guests =
        IntStream.of(keys)
            .filter(key -> !Arrays.equals(words.get(key), words.get(home)))
            .boxed()
            .toList();
  }

  public static boolean run(Session session, Command command, Request request) {
    if (request.count() > MAX_ARGUMENTS) {
      throw Refusal.option("more than " + MAX_ARGUMENTS + " arguments across nodes");
    }
    return session.answerLater(new CrossNodeCommands(session, command, request).run());
  }

  private CompletableFuture<byte[]> run() {
    return switch (name) {
      case "SMOVE" -> moveMember();
      case "RENAME", "RENAMENX" -> fetch().thenCompose(source -> rename(source, MAX_RENAMES));
      default -> fetch().thenCompose(this::runAtHome);
    };
  }

  /** Adds before it removes, so that a failure in between loses nothing. */
  private CompletableFuture<byte[]> moveMember() {
    return onKey("SISMEMBER", 1)
        .thenCompose(
            present ->
                Resp.integerOf(present) == 0
                    ? completedFuture(present)
                    : onKey("SADD", 2).thenCompose(added -> onKey("SREM", 1)));
  }

  private CompletableFuture<byte[]> onKey(String command, int key) {
    return session
        .calls()
        .run(Call.writing(words.get(key), Resp.command(command, words.get(key), words.get(3))));
  }

  /** A source that has been written meanwhile is not deleted, but carried over again. */
  private CompletableFuture<byte[]> rename(List<Guest> source, int triesLeft) {
    byte[] dump = source.get(0).dump();
    return runAtHome(source)
        .thenCompose(
            reply -> {
              if (dump == null || Resp.isError(reply) || Resp.line(reply).equals("0")) {
                return completedFuture(reply);
              }
              byte[] key = words.get(1);
              byte[] delete =
                  Resp.command(
                      "EVAL",
                      Resp.bytes(DELETE_IF_SAME),
                      Resp.bytes("1"),
                      key,
                      Resp.bytes(ScriptCache.sha1(dump)),
                      Resp.bytes(GUEST));
              return session
                  .calls()
                  .run(Call.writing(key, delete))
                  .thenCompose(
                      same ->
                          Resp.integerOf(same) == 1
                              ? completedFuture(reply)
                              : renameAgain(triesLeft - 1)
                                  .thenApply(again -> Resp.isError(again) ? again : reply));
            });
  }

  private CompletableFuture<byte[]> renameAgain(int triesLeft) {
    if (triesLeft == 0) {
      throw new Refusal("TRYAGAIN the key kept changing as it was renamed; both names exist now");
    }
    words.set(0, Resp.bytes("RENAME"));
    return fetch()
        .thenCompose(
            source ->
                source.get(0).dump() == null
                    ? completedFuture(Resp.ok())
                    : rename(source, triesLeft));
  }

  private CompletableFuture<List<Guest>> fetch() {
    List<Call> calls =
        guests.stream()
            .map(words::get)
            .map(
                key ->
                    Call.reading(
                        key,
                        Resp.words("MULTI"),
                        Resp.command("PTTL", key),
                        Resp.command("DUMP", key),
                        Resp.words("EXEC")))
            .toList();
    return session.calls().run(calls, () -> true).thenApply(this::guestsIn);
  }

  private List<Guest> guestsIn(List<byte[]> replies) {
    int limit = session.client().maxValueBytes();
    if (Arrays.equals(replies.get(0), Resp.problem(Reply.tooLarge(limit)))) {
      throw Refusal.option("keys of more than " + limit + " bytes across nodes");
    }
    Refusal.unlessFine(replies);
    List<Guest> found = new ArrayList<>();
    for (int i = 0; i < guests.size(); i++) {
      List<byte[]> results = Refusal.unlessFine(Resp.elementsOf(replies.get(4 * i + 3)));
      long life = Resp.integerOf(results.get(0));
      found.add(
          new Guest(
              guests.get(i), life < 0 ? 0 : Math.max(1, life), Resp.contentOf(results.get(1))));
    }
    return found;
  }

  private CompletableFuture<byte[]> runAtHome(List<Guest> fetched) {
    List<byte[]> command = new ArrayList<>(words);
    List<byte[]> restored = new ArrayList<>();
    for (Guest guest : fetched) {
      byte[] alias = Resp.bytes(GUEST + guest.argument());
      command.set(guest.argument(), alias);
      if (guest.dump() != null) {
        restored.addAll(List.of(alias, Resp.bytes("" + guest.millisToLive()), guest.dump()));
      }
    }
    List<byte[]> eval = new ArrayList<>();
    Stream.of("EVAL", RUN_WITH_GUESTS, "1").map(Resp::bytes).forEach(eval::add);
    eval.add(words.get(home));
    eval.add(Resp.bytes(session.protocol() == Protocol.RESP2 ? "2" : "3"));
    eval.add(Resp.bytes("" + restored.size() / 3));
    eval.addAll(restored);
    eval.addAll(command);
    Call call = new Call(List.of(words.get(home)), writes, List.of(Resp.command(eval)));
    return session.calls().run(List.of(call), () -> true).thenApply(replies -> replies.get(0));
  }
}
