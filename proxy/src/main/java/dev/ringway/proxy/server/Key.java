package dev.ringway.proxy.server;

import dev.ringway.Node;
import dev.ringway.proxy.resp.Request;
import dev.ringway.store.member.View;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A key of a request, routed by one view.
 *
 * @param owner the index of the node on which commands run
 * @param source the node that the key is leaving, if it is moving
 */
record Key(Request request, int argument, int owner, @Nullable Node source) {
  static List<Key> route(View view, Request request, int[] arguments) {
    List<Key> keys = new ArrayList<>(arguments.length);
    for (int argument : arguments) {
      int offset = request.offset(argument);
      int size = request.size(argument);
      int owner = view.owner(request.bytes(), offset, size);
      keys.add(
          new Key(request, argument, owner, view.source(request.bytes(), offset, size, owner)));
    }
    return keys;
  }

  byte[] bytes() {
    return request.argument(argument);
  }
}
