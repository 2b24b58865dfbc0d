package dev.ringway.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.opentest4j.TestAbortedException;

/** Finds and runs installed programs. */
public final class Programs {
  private Programs() {}

  /**
   * Returns a program's path. Without the program the calling test is skipped, saying why, or fails
   * if the property {@code ringway.requireServers} is true. Call this from a test or a
   * {@code @BeforeEach} method, where a skip is counted.
   */
  public static String require(String name) {
    return Servers.chosen()
        .map(folder -> folder.resolve(name))
        .filter(Files::isExecutable)
        .map(Path::toString)
        .orElseGet(() -> requireOfSystem(name));
  }

  /** Does the same for the system's own release of a program, whatever {@link Servers} says. */
  static String requireOfSystem(String name) {
    for (Path folder : folders()) {
      if (Files.isExecutable(folder.resolve(name))) {
        return folder.resolve(name).toString();
      }
    }
    throw missing(name);
  }

  /** Returns what to throw when something that a test needs is not installed. */
  public static RuntimeException missing(String what) {
    if (Boolean.getBoolean("ringway.requireServers")) {
      return new IllegalStateException(what + " is not installed, and skipping is forbidden");
    }
    String test =
        Arrays.stream(new Throwable().getStackTrace())
            .map(StackTraceElement::getClassName)
            .filter(name -> name.startsWith("dev.ringway."))
            .reduce("a test", (inner, outer) -> outer);
    System.err.println("Skipped in " + test + ": " + what + " is not installed");
    return new TestAbortedException(what + " is not installed");
  }

  /** Returns the command that runs a class with this JVM and class path, set up to start fast. */
  public static List<String> java(Class<?> main, String... arguments) {
    List<String> command = new ArrayList<>(jvm());
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    command.addAll(List.of(arguments));
    return command;
  }

  /** Returns the start of such a command: the JVM and its options. */
  public static List<String> jvm() {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Xmx256m"));
    command.add("--enable-native-access=ALL-UNNAMED");
    // So that a proxy there uses the same transport as one here.
    System.getProperties().stringPropertyNames().stream()
        .filter(name -> name.startsWith("io.netty.iouring.") || name.startsWith("ringway.proxy."))
        .forEach(name -> command.add("-D" + name + "=" + System.getProperty(name)));
    return command;
  }

  /** Runs a command, and returns all that it printed; throws if it fails or takes five minutes. */
  public static String run(List<String> command) {
    try {
      Path log = Files.createTempFile("ringway-run", ".log");
      Process process =
          new ProcessBuilder(command)
              .redirectErrorStream(true)
              .redirectOutput(log.toFile())
              .start();
      try {
        process.getOutputStream().close();
        boolean ended = process.waitFor(5, TimeUnit.MINUTES);
        String output = new String(Files.readAllBytes(log), UTF_8);
        if (!ended || process.exitValue() != 0) {
          throw new IllegalStateException(command.get(0) + " failed:\n" + output);
        }
        return output;
      } finally {
        process.destroyForcibly();
        Files.delete(log);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(e);
    }
  }

  /** Sends a signal, such as STOP, CONT or INT, to a process that the caller started. */
  public static void signal(Process process, String name) {
    run(List.of("sh", "-c", "kill -s \"$0\" \"$1\"", name, Long.toString(process.pid())));
  }

  private static List<Path> folders() {
    List<Path> folders = new ArrayList<>();
    for (String folder : System.getenv().getOrDefault("PATH", "").split(File.pathSeparator, -1)) {
      folders.add(Path.of(folder));
    }
    // Debian keeps servers off an ordinary user's PATH.
    folders.add(Path.of("/usr/sbin"));
    Path postgres = Path.of("/usr/lib/postgresql");
    if (Files.isDirectory(postgres)) {
      try (Stream<Path> versions = Files.list(postgres)) {
        versions.sorted(Comparator.reverseOrder()).forEach(v -> folders.add(v.resolve("bin")));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return folders;
  }
}
