package dev.ringway.testing;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Stands before a real object, to fail or skip some of its calls. */
public final class Interception implements InvocationHandler {
  /** The real call. */
  public interface Call {
    @Nullable Object proceed() throws Throwable;
  }

  /** Decides what becomes of a call. */
  public interface Rule {
    @Nullable Object apply(String method, Call real) throws Throwable;
  }

  private final Object real;
  private final Rule rule;

  private Interception(Object real, Rule rule) {
    this.real = real;
    this.rule = rule;
  }

  public static <T> T of(Class<T> type, T real, Rule rule) {
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(), new Class<?>[] {type}, new Interception(real, rule)));
  }

  /** Real objects are handed real peers, which they may cast. */
  @Override
  public @Nullable Object invoke(Object proxy, Method method, Object @Nullable [] arguments)
      throws Throwable {
    for (int i = 0; arguments != null && i < arguments.length; i++) {
      arguments[i] = unwrap(arguments[i]);
    }
    try {
      return rule.apply(method.getName(), () -> method.invoke(real, arguments));
    } catch (InvocationTargetException e) {
      throw e.getCause() == null ? e : e.getCause();
    }
  }

  private static Object unwrap(Object argument) {
    if (argument instanceof Map<?, ?> peers) {
      Map<Object, Object> real = new HashMap<>();
      peers.forEach((name, peer) -> real.put(name, unwrap(peer)));
      return real;
    }
    return argument instanceof Proxy
            && Proxy.getInvocationHandler(argument) instanceof Interception peer
        ? peer.real
        : argument;
  }
}
