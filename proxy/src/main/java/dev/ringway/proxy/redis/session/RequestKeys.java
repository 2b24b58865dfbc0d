package dev.ringway.proxy.redis.session;

import dev.ringway.proxy.redis.resp.Request;
import dev.ringway.proxy.route.Key;
import dev.ringway.proxy.route.Routes;
import java.util.ArrayList;
import java.util.List;

/** Routes the keys of a request. */
public final class RequestKeys {
  private RequestKeys() {}

  /** Returns the keys at these arguments, in their order. */
  public static List<Key> route(Routes routes, Request request, int[] arguments) {
    List<Key> keys = new ArrayList<>(arguments.length);
    for (int argument : arguments) {
      keys.add(routes.key(request.bytes(), request.offset(argument), request.size(argument)));
    }
    return keys;
  }
}
