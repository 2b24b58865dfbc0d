package dev.ringway.cli.daemon;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ringway.cli.output.Terminal;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.InputStreamReader;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A JVM cannot fork, so it becomes a daemon by running its own command again, in a new session. */
public final class Background {
  private static final String MARK = "ringway.background";
  private static final String SERVING = "ringway: in the background";

  private Background() {}

  /** Returns whether this process is the second run. */
  public static boolean isThisProcess() {
    return Boolean.getBoolean(MARK);
  }

  /** Lets the first run end. */
  public static void reportServing(Terminal terminal) {
    terminal.print(SERVING);
    terminal.out().flush();
  }

  /**
   * Starts the second run, and passes its messages on until it serves. Returns 0 then, or the exit
   * status with which it failed.
   */
  public static int start(List<String> arguments, Terminal terminal)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    Stream.of("/usr/bin/setsid", "/bin/setsid")
        .filter(program -> Files.isExecutable(Path.of(program)))
        .findFirst()
        .ifPresent(command::add);
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
    command.addAll(List.of("-D" + MARK + "=true", "--enable-native-access=ALL-UNNAMED"));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), "dev.ringway.cli.Main"));
    command.addAll(arguments);
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectInput(new File("/dev/null")).redirectErrorStream(true);
    // Their options are among this JVM's own, and an agent must not be loaded twice.
    builder.environment().keySet().removeAll(List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS"));
    Process daemon = builder.start();
    try (BufferedReader said =
        new BufferedReader(new InputStreamReader(daemon.getInputStream(), UTF_8))) {
      for (String line = said.readLine(); line != null; line = said.readLine()) {
        if (line.equals(SERVING)) {
          return 0;
        }
        terminal.tell(line.replaceFirst("^ringway: ", ""));
      }
    }
    return Math.max(1, daemon.waitFor());
  }
}
