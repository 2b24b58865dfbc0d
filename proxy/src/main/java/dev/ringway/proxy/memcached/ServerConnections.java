package dev.ringway.proxy.memcached;

import dev.ringway.Node;
import dev.ringway.proxy.net.ShardConnection;
import dev.ringway.proxy.net.ShardEndpoint;
import dev.ringway.proxy.route.ConnectionKind;
import dev.ringway.store.member.View;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;

/** The one kind of connection to memcached, and what a lane has learned of each server on it. */
final class ServerConnections implements ConnectionKind {
  /** 1.6.10 or later. An earlier server would run the value of today's {@code ms} as commands. */
  private static final Pattern WITH_META =
      Pattern.compile("1\\.6\\.\\d{2}|1\\.([7-9]|\\d{2,})\\.|[2-9]\\.");

  private final Map<String, Boolean> speaksMeta = new HashMap<>();

  @Override
  public int index() {
    return 0;
  }

  @Override
  public ShardEndpoint endpoint(View view, Node node) {
    return new MemcachedEndpoint(
        view.context(node), version -> speaksMeta.put(node.name(), hasMeta(version)));
  }

  static boolean hasMeta(String version) {
    return WITH_META.matcher(version).lookingAt();
  }

  /** Returns whether the server at the end of an open connection knows the meta commands. */
  boolean speaksMeta(ShardConnection connection) {
    return speaksMeta.getOrDefault(connection.name(), false);
  }
}
