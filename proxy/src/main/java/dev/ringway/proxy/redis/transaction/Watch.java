package dev.ringway.proxy.redis.transaction;

import dev.ringway.Node;
import dev.ringway.proxy.net.InFlight;
import dev.ringway.proxy.net.Receiver;
import dev.ringway.proxy.net.ShardConnection;
import dev.ringway.proxy.redis.command.Command;
import dev.ringway.proxy.redis.command.Refusal;
import dev.ringway.proxy.redis.resp.Request;
import dev.ringway.proxy.redis.resp.Resp;
import dev.ringway.proxy.redis.session.RequestKeys;
import dev.ringway.proxy.redis.session.Session;
import dev.ringway.proxy.redis.shard.Dialect;
import dev.ringway.proxy.route.Gather;
import dev.ringway.proxy.route.Key;
import dev.ringway.proxy.route.Routes;
import dev.ringway.proxy.route.Unroutable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * The keys that one client watches, each on a connection of the client's own to its node. If that
 * connection breaks, or the key gets another owner, a write could go unnoticed, so EXEC fails.
 */
public final class Watch {
  private static final int BOOKKEEPING_BYTES = 64;
  private static final byte[] UNWATCH = Resp.words("UNWATCH");

  /** A borrowed connection. */
  static final class Post {
    private final Node node;
    private final Dialect dialect;
    private final ShardConnection connection;
    private final List<byte[]> keys = new ArrayList<>();
    private long opening;

    private Post(Node node, Dialect dialect, ShardConnection connection) {
      this.node = node;
      this.dialect = dialect;
      this.connection = connection;
    }

    Node node() {
      return node;
    }

    ShardConnection connection() {
      return connection;
    }

    List<byte[]> keys() {
      return keys;
    }
  }

  private final Session session;
  private final WatchConnections lender;
  private final Map<Node, Post> posts = new LinkedHashMap<>();
  private long heldBytes;
  private boolean moved;

  public Watch(Session session, WatchConnections lender) {
    this.session = session;
    this.lender = lender;
  }

  /** Runs WATCH. */
  public boolean add(Routes routes, Command command, Request request) {
    List<Key> keys = RequestKeys.of(routes, command, request);
    if (!intact()) {
      return session.answer(Resp.ok());
    }
    List<Key> all = new ArrayList<>(keys);
    posts().forEach(post -> all.add(routes.key(post.keys.get(0))));
    if (!session.settings().splitAcrossNodes() && !Key.shareNode(all)) {
      throw Refusal.crossNode();
    }
    // The client's own earlier writes must not count as a change.
    if (!session.settled()) {
      return false;
    }
    Map<Post, List<byte[]>> parts = new LinkedHashMap<>();
    try {
      for (Key key : keys) {
        parts.computeIfAbsent(post(routes, key), none -> new ArrayList<>()).add(key.bytes());
      }
      if (!session.admits(
          routes, keys, false, parts.keySet().stream().map(Post::connection).toList())) {
        return false;
      }
    } catch (Refusal | Unroutable refusal) {
      giveBack(post -> post.keys.isEmpty());
      throw refusal;
    }
    Gather gather = new Gather(session.client());
    parts.forEach((post, own) -> watch(routes, post, own, gather.part()));
    giveBack(post -> post.keys.isEmpty());
    long cost = request.length() + (long) BOOKKEEPING_BYTES * keys.size();
    heldBytes += cost;
    session.client().hold(cost);
    return session.answerLater(
        gather.replies().thenApply(replies -> Resp.firstError(replies).orElseGet(Resp::ok)));
  }

  /** Forgets all keys. */
  public void clear() {
    for (Post post : posts()) {
      if (post.connection.connected()) {
        post.connection.send(UNWATCH, Receiver.NOBODY, InFlight.UNCOUNTED);
      }
    }
    giveBack(post -> true);
    session.client().hold(-heldBytes);
    heldBytes = 0;
    moved = false;
  }

  public boolean isEmpty() {
    return posts.isEmpty();
  }

  /** Returns the connections that watch something. */
  List<Post> posts() {
    return posts.isEmpty()
        ? List.of()
        : posts.values().stream().filter(post -> !post.keys.isEmpty()).toList();
  }

  /** Returns whether the shards would still know of any change to the keys. */
  boolean intact() {
    return !moved
        && posts().stream()
            .allMatch(
                post ->
                    post.connection.connected()
                        && !post.connection.retired()
                        && post.connection.openings() == post.opening
                        && post.dialect.equals(session.dialect()));
  }

  void follow(Routes routes) {
    for (Post post : posts.values()) {
      moved |=
          post.keys.stream().anyMatch(key -> !routes.ownerOf(routes.key(key)).equals(post.node));
    }
  }

  private Post post(Routes routes, Key key) {
    Node node = routes.ownerOf(key);
    giveBack(post -> post.keys.isEmpty() && post.connection.retired());
    Post post = posts.get(node);
    if (post == null) {
      post =
          new Post(node, session.dialect(), lender.borrow(this, routes, node, session.dialect()));
      posts.put(node, post);
    }
    return post;
  }

  private static void watch(Routes routes, Post post, List<byte[]> keys, Receiver receiver) {
    post.opening = post.connection.openings();
    post.keys.addAll(keys);
    post.connection.send(Resp.command("WATCH", keys.toArray(byte[][]::new)), receiver, routes);
  }

  private void giveBack(Predicate<Post> chosen) {
    for (Post post : posts.values().stream().filter(chosen).toList()) {
      posts.remove(post.node);
      lender.giveBack(post.node, post.dialect, post.connection);
    }
    if (posts.isEmpty()) {
      lender.forget(this);
    }
  }
}
