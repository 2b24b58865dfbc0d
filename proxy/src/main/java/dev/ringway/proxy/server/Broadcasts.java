package dev.ringway.proxy.server;

import dev.ringway.proxy.command.Refusal;
import dev.ringway.proxy.resp.Request;
import dev.ringway.proxy.resp.Resp;
import dev.ringway.redis.Reserved;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The commands that go to every shard. */
final class Broadcasts {
  private Broadcasts() {}

  static boolean dbSize(Client client, Routes routes) {
    return send(
        client,
        routes,
        List.of(Resp.words(List.of("DBSIZE")), Resp.words(List.of("EXISTS", Reserved.MARKER))),
        replies ->
            Resp.integer(
                IntStream.range(0, replies.size())
                    .mapToLong(i -> (i % 2 == 0 ? 1 : -1) * Resp.integerOf(replies.get(i)))
                    .sum()));
  }

  static boolean script(Client client, Routes routes, Request request) {
    Scripts scripts = client.lane.scripts;
    List<byte[]> command = List.of(request.copy().bytes());
    if (request.is(1, "EXISTS")) {
      List<Boolean> known =
          IntStream.range(2, request.count()).mapToObj(i -> scripts.knows(request, i)).toList();
      return send(client, routes, command, replies -> everywhere(known, replies));
    }
    if (!request.is(1, "LOAD") && !request.is(1, "FLUSH")) {
      throw Refusal.unsupported(request, 2);
    }
    if (!send(client, routes, command, replies -> replies.get(0))) {
      return false;
    }
    if (request.is(1, "FLUSH")) {
      scripts.clear();
    } else if (request.count() == 3) {
      scripts.remember(request.argument(2));
    }
    return true;
  }

  /**
   * A script exists if every shard has it, or some shard does and the proxy can supply the rest.
   */
  private static byte[] everywhere(List<Boolean> known, List<byte[]> replies) {
    List<List<byte[]>> answers = replies.stream().map(Resp::elementsOf).toList();
    List<byte[]> merged = new ArrayList<>();
    for (int i = 0; i < known.size(); i++) {
      long shards = 0;
      for (List<byte[]> answer : answers) {
        shards += Resp.integerOf(answer.get(i));
      }
      merged.add(Resp.integer(shards >= (known.get(i) ? 1 : answers.size()) ? 1 : 0));
    }
    return Resp.array(merged);
  }

  private static boolean send(
      Client client, Routes routes, List<byte[]> commands, Function<List<byte[]>, byte[]> merge) {
    List<Upstream> all = routes.holders();
    if (!client.lane.gate.admits(client, routes, List.of(), all)) {
      return false;
    }
    Gather gather = new Gather(client, routes, merge);
    all.forEach(upstream -> commands.forEach(command -> gather.send(upstream, command)));
    return true;
  }
}
