package dev.ringway.proxy.server;

import dev.ringway.Node;
import dev.ringway.store.member.View;
import java.util.List;

/**
 * A lane's hold on one view. It counts the lane's commands in flight without atomics, and closes
 * the view, which lets the member acknowledge the next, when the last of them has been answered.
 */
final class Routes {
  final View view;
  final long epoch;
  private final Lane lane;
  private final Upstream[] owners;

  /** The commands in flight, plus one while these are the lane's routes. */
  private int users = 1;

  Routes(Lane lane, View view) {
    this.lane = lane;
    this.view = view;
    this.epoch = view.epoch();
    this.owners = view.owners().stream().map(this::upstream).toArray(Upstream[]::new);
  }

  Upstream owner(int index) {
    return owners[index];
  }

  Upstream upstream(Node node) {
    return lane.upstream(view, node);
  }

  /** Returns the connections to all nodes that may hold keys. */
  List<Upstream> holders() {
    return view.state().holders().stream().map(this::upstream).toList();
  }

  void enter() {
    users++;
  }

  void leave() {
    if (--users == 0) {
      view.close();
    }
  }
}
