package dev.ringway.proxy.redis.pubsub;

import dev.ringway.Node;
import dev.ringway.proxy.redis.resp.Resp;
import dev.ringway.proxy.route.Routes;
import dev.ringway.redis.RedisAddress;
import dev.ringway.redis.Reserved;
import dev.ringway.store.member.ClusterState;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One view, as far as messages are concerned.
 *
 * @param switches how often keys may have changed owners up to this view
 * @param echoes the nodes whose server is also an earlier node's, and so repeats its messages
 */
record Era(ClusterState state, boolean holds, long switches, Set<String> echoes) {
  static Era after(@Nullable Era last, Routes routes) {
    Set<String> servers = new HashSet<>();
    Set<String> echoes = new HashSet<>();
    for (Node node : routes.nodes()) {
      if (!servers.add(new RedisAddress(node).server())) {
        echoes.add(node.name());
      }
    }
    long switches = last == null ? 0 : last.switches() + (last.holds() ? 1 : 0);
    return new Era(routes.view().state(), routes.view().holds(), switches, echoes);
  }

  /** Returns whether subscribers are to see a message that a node published in this view. */
  boolean shows(Node node, Message message) {
    Message.Notification notification = message.notification();
    if (notification == null) {
      return !echoes.contains(node.name());
    }
    byte[] key = Resp.bytes(notification.key());
    if (!notification.database().equals("0") || Reserved.is(key, 0, key.length)) {
      return false;
    }
    boolean owner = state.routing().locate(key).name().equals(node.name());
    if (!state.moving()) {
      return owner;
    }
    // While keys are pulled, either node may have one, and only an event's name betrays a move.
    boolean former = state.placement().locate(key).name().equals(node.name());
    boolean byMove = !holds && notification.event().equals(owner ? "restore" : "del");
    return owner == former ? owner : !byMove;
  }
}
