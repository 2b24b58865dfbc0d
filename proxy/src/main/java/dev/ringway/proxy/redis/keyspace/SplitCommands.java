package dev.ringway.proxy.redis.keyspace;

import dev.ringway.proxy.metrics.Meter;
import dev.ringway.proxy.net.ShardConnection;
import dev.ringway.proxy.redis.command.Command;
import dev.ringway.proxy.redis.command.Handling;
import dev.ringway.proxy.redis.resp.Request;
import dev.ringway.proxy.redis.resp.Resp;
import dev.ringway.proxy.redis.session.RequestKeys;
import dev.ringway.proxy.redis.session.Session;
import dev.ringway.proxy.route.Gather;
import dev.ringway.proxy.route.Key;
import dev.ringway.proxy.route.Routes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;

/** MGET, MSET, DEL, UNLINK, EXISTS and TOUCH: one part for each node, and one reply. */
public final class SplitCommands {
  /** The parts of a request, and how their replies become one. */
  public record Division(List<Request> parts, Function<List<byte[]>, byte[]> merge) {}

  private SplitCommands() {}

  public static boolean run(Session session, Routes routes, Command command, Request request) {
    int[] indexes = command.keys(request);
    List<Key> keys = RequestKeys.route(routes, request, indexes);
    Map<ShardConnection, List<Integer>> parts = new LinkedHashMap<>();
    for (int i = 0; i < indexes.length; i++) {
      parts
          .computeIfAbsent(
              routes.owner(keys.get(i).owner(), session.dialect()), node -> new ArrayList<>())
          .add(indexes[i]);
    }
    if (!session.admits(routes, keys, command.writes(), parts.keySet())) {
      return false;
    }
    if (parts.size() == 1) {
      return session.forward(routes, parts.keySet().iterator().next(), command, request);
    }
    List<List<Integer>> arguments = List.copyOf(parts.values());
    session.meters().add(Meter.FRAGMENTS, parts.size());
    Gather gather = new Gather(session.client());
    parts.forEach(
        (to, own) ->
            to.send(
                Resp.command(part(command, request, own)),
                command.writes() ? to.confirming(gather.part()) : gather.part(),
                routes));
    return session.answer(gather, replies -> merge(command.handling(), arguments, replies));
  }

  /** Returns a request as one for each key, and what makes its reply from theirs. */
  public static Division byKey(Command command, Request request) {
    return divide(
        command, request, IntStream.of(command.keys(request)).mapToObj(List::of).toList());
  }

  /** The same with one request for each node, given the request's keys. */
  public static Division byNode(Command command, Request request, List<Key> keys) {
    int[] indexes = command.keys(request);
    Map<Integer, List<Integer>> parts = new LinkedHashMap<>();
    for (int i = 0; i < indexes.length; i++) {
      parts.computeIfAbsent(keys.get(i).owner(), owner -> new ArrayList<>()).add(indexes[i]);
    }
    return divide(command, request, List.copyOf(parts.values()));
  }

  private static Division divide(Command command, Request request, List<List<Integer>> arguments) {
    return new Division(
        arguments.stream().map(own -> Request.of(part(command, request, own))).toList(),
        replies ->
            Resp.firstError(replies)
                .orElseGet(() -> merge(command.handling(), arguments, replies)));
  }

  private static List<byte[]> part(Command command, Request request, List<Integer> keys) {
    List<byte[]> words = new ArrayList<>();
    words.add(request.argument(0));
    for (int key : keys) {
      for (int i = 0; i < command.step(); i++) {
        words.add(request.argument(key + i));
      }
    }
    return words;
  }

  private static byte[] merge(
      Handling handling, List<List<Integer>> arguments, List<byte[]> replies) {
    if (handling == Handling.MSET) {
      return Resp.ok();
    }
    if (handling == Handling.SUM) {
      return Resp.integer(replies.stream().mapToLong(Resp::integerOf).sum());
    }
    byte[][] values = new byte[arguments.stream().mapToInt(List::size).sum()][];
    for (int part = 0; part < replies.size(); part++) {
      List<byte[]> elements = Resp.elementsOf(replies.get(part));
      for (int i = 0; i < elements.size(); i++) {
        values[arguments.get(part).get(i) - 1] = elements.get(i);
      }
    }
    return Resp.array(Arrays.asList(values));
  }
}
