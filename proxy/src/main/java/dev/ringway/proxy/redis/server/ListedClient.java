package dev.ringway.proxy.redis.server;

import dev.ringway.proxy.redis.pubsub.Topic;
import dev.ringway.proxy.redis.session.Session;

/** A client as other clients can see it. It must be asked on its own lane. */
public interface ListedClient {
  Session session();

  /** Returns the name of the command that it sent last. */
  String lastCommand();

  int subscriptions(Topic.Kind kind);

  /** Returns how many commands its transaction holds, or -1 if it has none. */
  int queued();

  boolean blocked();

  /** Ends its blocking command with this reply, and returns whether it was blocked. */
  boolean unblock(byte[] reply);
}
