package dev.ringway.proxy.redis.session;

import dev.ringway.proxy.redis.command.Command;
import dev.ringway.proxy.redis.command.KeyRule;
import dev.ringway.proxy.redis.command.Refusal;
import dev.ringway.proxy.redis.resp.Request;
import dev.ringway.proxy.route.Key;
import dev.ringway.proxy.route.Routes;
import java.util.ArrayList;
import java.util.Arrays;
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

  /** Returns a request's keys, or refuses it if it would reach keys that may be elsewhere. */
  public static List<Key> of(Routes routes, Command command, Request request) {
    if (command.rule() == KeyRule.SORT) {
      requirePatternsNearby(routes, request);
    }
    return route(routes, request, command.keys(request));
  }

  private static void requirePatternsNearby(Routes routes, Request request) {
    for (int at = 2; at < request.count() - 1; at++) {
      if (request.is(at, "STORE")) {
        at++;
      } else if (request.is(at, "BY") || request.is(at, "GET")) {
        int star = request.text(++at).indexOf('*');
        if (star >= 0
            && !routes
                .groups()
                .covers(request.argument(1), Arrays.copyOf(request.argument(at), star))) {
          throw Refusal.option(
              "SORT with a BY or GET pattern that lacks the key's hash tag before its *");
        }
        if (star >= 0
            && routes.view().state().moving()
            && routes.key(request.argument(1)).source() != null) {
          throw new Refusal(
              "TRYAGAIN the keys that the pattern names may not have been pulled yet");
        }
      }
    }
  }
}
