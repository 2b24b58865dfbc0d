package dev.ringway.faults;

import dev.ringway.testing.Programs;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/**
 * A process running {@link Roles}. It says when it is ready, and goes on when it is sent a line.
 */
final class Child implements AutoCloseable {
  private final Process process;
  private final BufferedReader out;

  Child(Object... arguments) {
    try {
      String[] words = Arrays.stream(arguments).map(Object::toString).toArray(String[]::new);
      process =
          new ProcessBuilder(Programs.java(Roles.class, words)).redirectErrorStream(true).start();
      out = process.inputReader();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Waits for the next line, and returns it. */
  String line() {
    return CompletableFuture.supplyAsync(
            () -> out.lines().findFirst().orElse("(ended)"), task -> new Thread(task).start())
        .orTimeout(2, TimeUnit.MINUTES)
        .join();
  }

  Child ready() {
    String line = line();
    if (!line.equals(Roles.READY)) {
      throw new AssertionError("a child process said: " + line);
    }
    return this;
  }

  void proceed() {
    try {
      process.getOutputStream().write('\n');
      process.getOutputStream().flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  void freeze() {
    Programs.signal(process, "STOP");
  }

  void wake() {
    Programs.signal(process, "CONT");
  }

  /** Ends the process as kill -9 does. */
  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
