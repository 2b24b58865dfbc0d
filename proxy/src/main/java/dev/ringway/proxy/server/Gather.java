package dev.ringway.proxy.server;

import dev.ringway.proxy.resp.Resp;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/**
 * Makes one reply from those of several shards. If any is an error, the first such is the reply.
 */
final class Gather {
  private final Client client;
  private final Routes routes;
  private final Reply whole;
  private final Function<List<byte[]>, byte[]> merge;
  private final List<Reply> parts = new ArrayList<>();
  private int missing;

  /** Takes the client's next place in line. All parts must be sent before this thread moves on. */
  Gather(Client client, Routes routes, Function<List<byte[]>, byte[]> merge) {
    this.client = client;
    this.routes = routes;
    this.whole = client.outbox.expect();
    this.merge = merge;
  }

  void send(Upstream upstream, byte[] command) {
    Reply part = new Reply(client, this);
    parts.add(part);
    missing++;
    upstream.send(command, 0, command.length, part, routes);
  }

  void arrived() {
    if (--missing > 0 || client.closed()) {
      return;
    }
    if (parts.stream().mapToLong(Reply::size).sum() > Reply.MAX_BYTES) {
      parts.forEach(Reply::take);
      whole.fail(Reply.TOO_LARGE);
      return;
    }
    List<byte[]> replies = parts.stream().map(part -> Resp.join(part.take())).toList();
    whole.complete(
        replies.stream().filter(Resp::isError).findFirst().orElseGet(() -> merge.apply(replies)));
  }
}
