package dev.ringway.dubbo;

import java.util.Arrays;
import org.apache.dubbo.rpc.Invocation;
import org.apache.dubbo.rpc.support.RpcUtils;
import org.jspecify.annotations.Nullable;

/** Makes a call's key as Dubbo does: the chosen arguments as text, with nothing between them. */
final class ArgumentKey {
  private final int[] positions;

  private ArgumentKey(int[] positions) {
    this.positions = positions;
  }

  /** Reads positions from 0, separated by commas. */
  static ArgumentKey parse(String positions) {
    try {
      return new ArgumentKey(
          Arrays.stream(positions.strip().split("\\s*,+\\s*"))
              .mapToInt(Integer::parseInt)
              .toArray());
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException(
          "hash.arguments must be positions such as 0,2, not '" + positions + "'", e);
    }
  }

  /** Returns the key, or null if the call has none of the chosen arguments. */
  @Nullable String of(Invocation invocation) {
    Object[] arguments = RpcUtils.getArguments(invocation);
    String key = null;
    for (int position : positions) {
      if (arguments != null && position >= 0 && position < arguments.length) {
        String part = String.valueOf(arguments[position]);
        key = key == null ? part : key + part;
      }
    }
    return key;
  }
}
