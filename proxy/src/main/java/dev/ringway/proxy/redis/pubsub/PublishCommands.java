package dev.ringway.proxy.redis.pubsub;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.ringway.proxy.net.ShardConnection;
import dev.ringway.proxy.redis.command.Refusal;
import dev.ringway.proxy.redis.resp.Request;
import dev.ringway.proxy.redis.resp.Resp;
import dev.ringway.proxy.redis.session.RequestKeys;
import dev.ringway.proxy.redis.session.Session;
import dev.ringway.proxy.redis.session.ShardCalls.Call;
import dev.ringway.proxy.route.Key;
import dev.ringway.proxy.route.Routes;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Publishing, and the questions of PUBSUB. Every node has all subscriptions, so any can answer. */
public final class PublishCommands {
  private static final int MAX_COUNTED_CHANNELS = 1000;

  private final Audience audience;

  public PublishCommands(Audience audience) {
    this.audience = audience;
  }

  /** Refuses a PUBLISH on a channel that clients may not use. */
  public static void requireUserChannel(Request request) {
    Subscriptions.channelName(request, 1);
  }

  /** Publishes on the node that would own a key of the channel's name, which keeps the order. */
  public boolean publish(Session session, Routes routes, Request request) {
    Topic topic =
        new Topic(Topic.Kind.of(request.text(0), "publish"), Subscriptions.channelName(request, 1));
    List<Key> channel = RequestKeys.route(routes, request, new int[] {1});
    List<ShardConnection> owner = List.of(session.sharedNode(routes, channel));
    if (!session.admits(routes, channel, false, owner)) {
      return false;
    }
    return session.answerInTurn(
        session
            .gather(routes, owner, List.of(request.copy().bytes(), Audience.askIfMore(topic)))
            .replies()
            .thenCompose(replies -> receivers(session, topic, replies)));
  }

  /** Runs PUBSUB. */
  public boolean inspect(Session session, Routes routes, Request request) {
    if (request.is(1, "NUMSUB") || request.is(1, "SHARDNUMSUB")) {
      return countSubscribers(session, routes, request);
    }
    boolean lists = request.is(1, "CHANNELS") || request.is(1, "SHARDCHANNELS");
    return session.askAny(routes, request, reply -> lists ? withoutReserved(reply) : reply);
  }

  private CompletableFuture<byte[]> receivers(Session session, Topic topic, List<byte[]> replies) {
    if (Resp.isError(replies.get(0))) {
      return completedFuture(replies.get(0));
    }
    long known = Resp.integerOf(replies.get(0)) + audience.furtherByPattern(topic);
    if (Audience.sum(replies.get(1)) == 0) {
      return completedFuture(Resp.integer(known));
    }
    // The message has been published, so a failure to count must not look like a failure to send.
    return session
        .calls()
        .run(Call.reading(Resp.bytes(topic.name()), Audience.askHowManyMore(topic)))
        .handle((more, failure) -> Resp.integer(known + (more == null ? 0 : Audience.sum(more))));
  }

  private static boolean countSubscribers(Session session, Routes routes, Request request) {
    if (request.count() - 2 > MAX_COUNTED_CHANNELS) {
      throw Refusal.option("counting more than " + MAX_COUNTED_CHANNELS + " channels at once");
    }
    Topic.Kind kind = request.is(1, "NUMSUB") ? Topic.Kind.CHANNEL : Topic.Kind.SHARD_CHANNEL;
    if (request.length() > 1 << 20) {
      throw Refusal.option("counting channels whose names come to more than 1 MiB");
    }
    List<byte[]> commands = new ArrayList<>(List.of(request.copy().bytes()));
    for (int i = 2; i < request.count(); i++) {
      commands.add(Audience.askHowManyMore(new Topic(kind, Subscriptions.channelName(request, i))));
    }
    return session.broadcast(
        routes,
        List.of(routes.anyOwner(session.dialect())),
        commands,
        replies -> {
          List<byte[]> pairs = Resp.elementsOf(replies.get(0));
          for (int i = 1; i < replies.size(); i++) {
            long seen = Resp.integerOf(pairs.get(2 * i - 1));
            pairs.set(2 * i - 1, Resp.integer(seen + Audience.sum(replies.get(i))));
          }
          return Resp.array(pairs);
        });
  }

  private static byte[] withoutReserved(byte[] channels) {
    return Resp.array(
        Resp.elementsOf(channels).stream()
            .filter(channel -> !Resp.textOf(channel).startsWith(Topic.RESERVED))
            .toList());
  }
}
