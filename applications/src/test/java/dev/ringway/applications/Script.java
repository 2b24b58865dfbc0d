package dev.ringway.applications;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringway.testing.Await;
import dev.ringway.testing.NodeJs;
import dev.ringway.testing.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/**
 * An application in another language. It finds the proxy in {@code REDIS_URL}, prints {@code sent
 * ITEM} and {@code got ITEM} for the ledger, and winds up when its input ends.
 */
final class Script implements Application {
  private static final Path FOLDER = Path.of("src/test/scripts").toAbsolutePath();

  private final List<String> command;

  private Script(List<String> command) {
    this.command = command;
  }

  static Script node(String npmPackage, String file) {
    return new Script(NodeJs.command(npmPackage, file));
  }

  static Script python(String module, String file) {
    require("python3-" + module, "/usr/lib/python3/dist-packages/" + module);
    return new Script(List.of("/usr/bin/python3", "-B", file));
  }

  static Script ruby(String debianPackage, String file) {
    require(debianPackage, "/var/lib/dpkg/info/" + debianPackage + ".list");
    return new Script(List.of(Programs.require("ruby"), file));
  }

  @Override
  public void run(String url, Ledger ledger) throws IOException {
    Path log = Files.createTempFile("ringway-script", ".log");
    ProcessBuilder builder = new ProcessBuilder(command).directory(FOLDER.toFile());
    builder.environment().put("REDIS_URL", url);
    Process process = builder.redirectError(log.toFile()).start();
    Thread reader =
        new Thread(() -> process.inputReader(UTF_8).lines().forEach(line -> enter(line, ledger)));
    try {
      reader.start();
      while (ledger.isOpen() && process.isAlive()) {
        Await.pause(Duration.ofMillis(10));
      }
      process.getOutputStream().close();
      Await.until("the script has ended", () -> !process.isAlive() && !reader.isAlive());
    } catch (IllegalStateException e) {
      throw new AssertionError("the script hangs, having logged: " + read(log), e);
    } finally {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly();
      log.toFile().deleteOnExit();
    }
    // Libraries log an error and try again, which would hide it from the ledger.
    assertThat(read(log)).as("what the script logged").isEmpty();
    assertThat(process.exitValue()).isZero();
  }

  private static void enter(String line, Ledger ledger) {
    String[] words = line.split(" ", 2);
    switch (words[0]) {
      case "sent" -> ledger.sent(words[1]);
      case "got" -> ledger.got(words[1]);
      default -> {} // A library's chatter. Its errors go to the log.
    }
  }

  private static String read(Path log) throws IOException {
    return new String(Files.readAllBytes(log), UTF_8);
  }

  private static void require(String debianPackage, String file) {
    if (!Files.exists(Path.of(file))) {
      throw Programs.missing(debianPackage);
    }
  }
}
