package dev.ringway.testing;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;

/**
 * The releases of servers that {@code .ci/install} puts beside the system's. The property {@code
 * ringway.servers} names one whose programs take the place of the system's in all tests.
 */
public enum Servers {
  /** Redis, PostgreSQL, MySQL and nginx, as new as conda-forge has them. */
  NEWEST,
  /** The newest Valkey, which also answers to Redis's names. */
  VALKEY,
  /** The oldest Redis that can be a shard. */
  OLDEST;

  /** Returns a program's path, or does as {@link Programs#require} does without it. */
  public String require(String name) {
    Path program = folder().resolve(name);
    if (!Files.isExecutable(program)) {
      throw Programs.missing(program.toString());
    }
    return program.toString();
  }

  /** Returns the folder of the programs that the property asks for. */
  static Optional<Path> chosen() {
    Optional<Path> folder =
        Optional.ofNullable(System.getProperty("ringway.servers"))
            .map(name -> valueOf(name.toUpperCase(Locale.ROOT)).folder());
    if (folder.isPresent() && !Files.isDirectory(folder.get())) {
      throw new IllegalStateException(folder.get() + " is not there: run .ci/install");
    }
    return folder;
  }

  private Path folder() {
    return Path.of("/opt/ringway-tests", name().toLowerCase(Locale.ROOT), "bin");
  }
}
