package dev.ringway.proxy.route;

import dev.ringway.Node;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A key of a request, where it lies in the request's bytes, routed by one view.
 *
 * @param owner the index of the node on which commands run
 * @param source the node at the other end of its move, if commands must mind that
 */
@SuppressWarnings("ArrayRecordComponent")
public record Key(byte[] buffer, int offset, int length, int owner, @Nullable Node source) {
  /** Returns whether all these keys are on one node, and are leaving or joining it together. */
  public static boolean shareNode(List<Key> keys) {
    for (Key key : keys) {
      if (key.owner != keys.get(0).owner || !Objects.equals(key.source, keys.get(0).source)) {
        return false;
      }
    }
    return true;
  }

  public byte[] bytes() {
    return Arrays.copyOfRange(buffer, offset, offset + length);
  }
}
