package dev.ringway.proxy.server;

import dev.ringway.proxy.command.Command;
import dev.ringway.proxy.command.Handling;
import dev.ringway.proxy.resp.Request;
import dev.ringway.proxy.resp.Resp;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** MGET, MSET, DEL, UNLINK, EXISTS and TOUCH: one part for each node, and one reply. */
final class SplitCommands {
  private SplitCommands() {}

  static boolean run(Client client, Routes routes, Command command, Request request) {
    List<Key> keys = Key.route(routes.view, request, command.keys(request));
    Map<Upstream, List<Integer>> parts = new LinkedHashMap<>();
    for (Key key : keys) {
      parts
          .computeIfAbsent(routes.owner(key.owner()), node -> new ArrayList<>())
          .add(key.argument());
    }
    if (!client.lane.gate.admits(client, routes, keys, parts.keySet())) {
      return false;
    }
    if (parts.size() == 1) {
      Upstream only = routes.owner(keys.get(0).owner());
      only.send(request.bytes(), request.start(), request.length(), client.outbox.expect(), routes);
      return true;
    }
    List<List<Integer>> arguments = List.copyOf(parts.values());
    Gather gather =
        new Gather(client, routes, replies -> merge(command.handling(), arguments, replies));
    parts.forEach((upstream, own) -> gather.send(upstream, part(command, request, own)));
    return true;
  }

  private static byte[] part(Command command, Request request, List<Integer> keys) {
    List<byte[]> words = new ArrayList<>();
    words.add(Resp.bulk(command.name()));
    for (int key : keys) {
      for (int i = 0; i < command.step(); i++) {
        words.add(Resp.bulk(request.argument(key + i)));
      }
    }
    return Resp.array(words);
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
