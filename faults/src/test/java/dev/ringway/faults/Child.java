package dev.ringway.faults;

import dev.ringway.Placement;
import dev.ringway.testing.Programs;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/**
 * A process running {@link Roles}. It says when it is ready, and goes on when it is sent a line.
 */
public final class Child implements AutoCloseable {
  private final Process process;
  private final BufferedReader out;

  /** Starts any program that behaves so. */
  public Child(List<String> command) {
    try {
      process = new ProcessBuilder(command).redirectErrorStream(true).start();
      out = process.inputReader();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns the command that plays a role. */
  public static List<String> role(Object... arguments) {
    return Programs.java(
        Roles.class, Arrays.stream(arguments).map(Object::toString).toArray(String[]::new));
  }

  /**
   * Returns the command that makes a change, and at a moment of it pauses or dies.
   *
   * @param rate in keys a second, or 0 for no limit
   */
  public static List<String> rebalancer(
      String location, Timing timing, Placement target, long rate, Moment moment, boolean dies) {
    String saved = Base64.getEncoder().encodeToString(target.save());
    return role(dies ? "dying-rebalancer" : "rebalancer", location, timing, saved, rate, moment);
  }

  /** Waits for the next line, and returns it. */
  public String line() {
    return CompletableFuture.supplyAsync(
            () -> out.lines().findFirst().orElse("(ended)"), task -> new Thread(task).start())
        .orTimeout(5, TimeUnit.MINUTES)
        .join();
  }

  public Child ready() {
    String line = line();
    if (!line.equals(Roles.READY)) {
      throw new AssertionError("a child process said: " + line);
    }
    return this;
  }

  public void proceed() {
    try {
      process.getOutputStream().write('\n');
      process.getOutputStream().flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public boolean isAlive() {
    return process.isAlive();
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
