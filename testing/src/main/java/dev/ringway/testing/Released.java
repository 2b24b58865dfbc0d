package dev.ringway.testing;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The command line of the last release, which {@code .ci/build-released} builds. */
public final class Released {
  private Released() {}

  /** Returns its jar. Without it the calling test is skipped, as by {@link Programs#require}. */
  public static Path jar() {
    Path jar = Docs.root().resolve("target/released/cli/target/ringway.jar");
    if (!Files.isRegularFile(jar)) {
      throw Programs.missing("the released jar, which .ci/build-released builds,");
    }
    return jar;
  }

  /** Returns the command that runs the released {@code ringway} with these arguments. */
  public static List<String> command(String... arguments) {
    List<String> command = new ArrayList<>(Programs.jvm());
    command.addAll(List.of("-jar", jar().toString()));
    command.addAll(List.of(arguments));
    return command;
  }
}
