package dev.ringway.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** A server that listens on a loopback port and works in a temporary folder, gone when closed. */
public final class ServerProcess implements AutoCloseable {
  /** Prepares a server's folder and returns its command, which must stay in the foreground. */
  @FunctionalInterface
  public interface Setup {
    List<String> command(Path folder, int port) throws IOException;
  }

  private final Path folder;
  private final int port;
  private final List<String> command;
  private final Thread reaper = new Thread(this::kill);
  private volatile Process process;

  private ServerProcess(Setup setup) throws IOException {
    this.folder = Files.createTempDirectory("ringway-server");
    this.port = freePort();
    this.command = setup.command(folder, port);
    this.process = launch();
    Runtime.getRuntime().addShutdownHook(reaper);
  }

  /** Starts a server on a free port, and waits until it accepts connections. */
  public static ServerProcess start(Setup setup) {
    try {
      ServerProcess server = new ServerProcess(setup);
      server.awaitPort();
      return server;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns a free loopback port, below those that outgoing connections might take meanwhile. */
  public static int freePort() {
    return Ports.next();
  }

  public int port() {
    return port;
  }

  public Path folder() {
    return folder;
  }

  /** Stops the process where it is, with its sockets open. */
  public void freeze() {
    Programs.signal(process, "STOP");
  }

  /** Lets a frozen process go on. */
  public void wake() {
    Programs.signal(process, "CONT");
  }

  /** Ends the process and its children as kill -9 does, keeping the folder. */
  public void kill() {
    List<ProcessHandle> children = process.descendants().toList();
    process.destroyForcibly().onExit().join();
    children.forEach(ProcessHandle::destroyForcibly);
  }

  /** Sends SIGTERM, and returns the exit status. */
  public int terminate() {
    process.destroy();
    Await.until("it has ended", () -> !process.isAlive());
    return process.exitValue();
  }

  /** Kills the server if it runs, and starts it again on the same port and folder. */
  public void restart() {
    kill();
    process = launch();
    awaitPort();
  }

  /** Returns all that the server has printed. */
  public String log() {
    try {
      return new String(Files.readAllBytes(folder.resolve("server.log")), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    kill();
    Runtime.getRuntime().removeShutdownHook(reaper);
    try (Stream<Path> files = Files.walk(folder)) {
      files.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Process launch() {
    try {
      return new ProcessBuilder(command)
          .directory(folder.toFile())
          .redirectErrorStream(true)
          .redirectOutput(ProcessBuilder.Redirect.appendTo(folder.resolve("server.log").toFile()))
          .start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void awaitPort() {
    Await.until(command.get(0) + " listens", this::listens);
  }

  private boolean listens() {
    if (!process.isAlive()) {
      throw new IllegalStateException(command.get(0) + " ended:\n" + log());
    }
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      return socket.isConnected();
    } catch (IOException e) {
      return false;
    }
  }
}
