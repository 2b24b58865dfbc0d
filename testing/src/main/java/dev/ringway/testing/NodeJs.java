package dev.ringway.testing;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Runs scripts that use packages which npm has installed globally. */
public final class NodeJs {
  private NodeJs() {}

  /**
   * Returns the command that runs Node.js with these arguments. Without the package the calling
   * test is skipped, as by {@link Programs#require}.
   */
  public static List<String> command(String neededPackage, String... arguments) {
    String root = Programs.run(List.of(Programs.require("npm"), "root", "-g")).strip();
    if (!Files.isDirectory(Path.of(root, neededPackage))) {
      throw Programs.missing(neededPackage);
    }
    List<String> command = new ArrayList<>();
    command.addAll(List.of("env", "NODE_PATH=" + root, Programs.require("node")));
    command.addAll(List.of(arguments));
    return command;
  }
}
