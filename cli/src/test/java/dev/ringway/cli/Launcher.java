package dev.ringway.cli;

import dev.ringway.testing.Docs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/** The {@code ringway} script beside the packaged jar, where it builds nothing. */
final class Launcher {
  private Launcher() {}

  static Path installIn(Path folder) throws IOException {
    Files.copy(Path.of(System.getProperty("ringway.jar")), folder.resolve("ringway.jar"));
    return Files.copy(
        Docs.root().resolve("ringway"),
        folder.resolve("ringway"),
        StandardCopyOption.COPY_ATTRIBUTES);
  }
}
