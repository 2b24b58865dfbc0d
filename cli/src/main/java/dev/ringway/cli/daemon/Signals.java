package dev.ringway.cli.daemon;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.InvocationTargetException;

/** Gives signals the meanings that they have to twemproxy. */
public final class Signals {
  private Signals() {}

  /** From now on HUP reopens the log, TTIN and TTOU change its level, and USR1 and USR2 pass. */
  public static void handle(Log log) {
    on("HUP", log, log::reopen);
    on("TTIN", log, () -> log.changeLevel(1));
    on("TTOU", log, () -> log.changeLevel(-1));
    on("USR1", log, () -> {});
    on("USR2", log, () -> {});
  }

  /**
   * The JDK's only way is {@code sun.misc.Signal}, to name which is a warning that cannot be off.
   */
  private static void on(String name, Log log, Runnable action) {
    Runnable noted =
        () -> {
          action.run();
          log.note("Received SIG" + name);
        };
    try {
      Class<?> signal = Class.forName("sun.misc.Signal");
      Class<?> handler = Class.forName("sun.misc.SignalHandler");
      MethodHandle run =
          MethodHandles.publicLookup()
              .findVirtual(Runnable.class, "run", MethodType.methodType(void.class))
              .bindTo(noted);
      signal
          .getMethod("handle", signal, handler)
          .invoke(
              null,
              signal.getConstructor(String.class).newInstance(name),
              MethodHandleProxies.asInterfaceInstance(
                  handler, MethodHandles.dropArguments(run, 0, signal)));
    } catch (InvocationTargetException e) {
      log.note("This JVM cannot handle SIG" + name + ": " + e.getCause());
    } catch (ReflectiveOperationException e) {
      log.note("This JVM cannot handle signals: " + e);
    }
  }
}
