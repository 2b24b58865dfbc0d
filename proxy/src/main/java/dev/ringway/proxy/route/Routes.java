package dev.ringway.proxy.route;

import dev.ringway.Node;
import dev.ringway.proxy.net.InFlight;
import dev.ringway.proxy.net.ShardConnection;
import dev.ringway.proxy.net.ShardEndpoint;
import dev.ringway.store.member.ClusterState;
import dev.ringway.store.member.View;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * A lane's hold on one view. It counts the lane's commands in flight without atomics, and closes
 * the view, which lets the member acknowledge the next, when the last of them has been answered.
 */
public final class Routes implements InFlight {
  private final View view;
  private final long epoch;
  private final ConnectionPool connections;
  private final KeyGroups groups;

  /** By kind, and then by owner; filled in as they are needed. */
  private final @Nullable ShardConnection[] owners;

  /** The commands in flight, plus one while these are the lane's routes. */
  private int users = 1;

  /** The owner of all keys of the request at hand, if it has been drawn, or else -1. */
  private int drawn = -1;

  Routes(View view, ConnectionPool connections) {
    this.view = view;
    this.epoch = view.epoch();
    this.connections = connections;
    this.groups = new KeyGroups(view.state().routing().strategy());
    this.owners = new ShardConnection[ConnectionKind.MAX * view.owners().size()];
  }

  public View view() {
    return view;
  }

  public long epoch() {
    return epoch;
  }

  public KeyGroups groups() {
    return groups;
  }

  public Key key(byte[] bytes) {
    return key(bytes, 0, bytes.length);
  }

  /** Returns the node on which commands on a key run. */
  public Node ownerOf(Key key) {
    return view.owners().get(key.owner());
  }

  /** Returns the nodes that hold keys or are about to. */
  public List<Node> nodes() {
    ClusterState state = view.state();
    return state.nodes().values().stream()
        .filter(node -> !state.discarded(node.name()) || state.holders().contains(node))
        .toList();
  }

  public Key key(byte[] bytes, int offset, int length) {
    int owner = ownerIndex(bytes, offset, length);
    return new Key(bytes, offset, length, owner, view.source(bytes, offset, length, owner));
  }

  /** Returns the index in the view of the node on which commands on a key run. */
  public int ownerIndex(byte[] bytes, int offset, int length) {
    return drawn < 0 ? view.owner(bytes, offset, length) : drawn;
  }

  /** Gives all keys to a random node, until the router is next asked for its routes. */
  public void drawOwner() {
    drawn = ThreadLocalRandom.current().nextInt(view.owners().size());
  }

  void forgetDraw() {
    drawn = -1;
  }

  /** Returns the shared connection to the node of this index in the view. */
  public ShardConnection owner(int index, ConnectionKind kind) {
    int at = index * ConnectionKind.MAX + kind.index();
    ShardConnection connection = owners[at];
    if (connection == null) {
      connection = to(view.owners().get(index), kind);
      owners[at] = connection;
    }
    return connection;
  }

  /** Returns the shared connection to an owner that is not known to be down, if there is one. */
  public ShardConnection anyOwner(ConnectionKind kind) {
    for (int i = 0; i < view.owners().size(); i++) {
      if (owner(i, kind).failure() == null) {
        return owner(i, kind);
      }
    }
    return owner(0, kind);
  }

  public ShardConnection to(Node node, ConnectionKind kind) {
    return connections.shared(view, node, kind);
  }

  /** Returns a new connection for the caller alone. It is retired when its node leaves. */
  public ShardConnection open(Node node, ConnectionKind kind) {
    return open(node, kind.endpoint(view, node));
  }

  /** The same, to any server of the node. */
  public ShardConnection open(Node node, ShardEndpoint endpoint) {
    return connections.open(view.context(node), endpoint);
  }

  /** Returns the shared connections to all nodes that may hold keys. */
  public List<ShardConnection> holders(ConnectionKind kind) {
    return view.state().holders().stream().map(node -> to(node, kind)).toList();
  }

  @Override
  public void enter() {
    users++;
  }

  @Override
  public void leave() {
    if (--users == 0) {
      view.close();
    }
  }
}
