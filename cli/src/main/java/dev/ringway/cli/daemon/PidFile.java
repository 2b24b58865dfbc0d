package dev.ringway.cli.daemon;

import dev.ringway.cli.input.FileNames;
import dev.ringway.cli.input.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A file that holds this process's id while it serves. */
public final class PidFile {
  private final Path path;
  private final String id = Long.toString(ProcessHandle.current().pid());

  /** Writes the file. */
  public PidFile(Path path) {
    this.path = path;
    try {
      Files.writeString(path, id);
    } catch (IOException e) {
      throw new InputException("cannot write " + path + ": " + FileNames.reason(e));
    }
  }

  /** Removes the file, unless a successor has taken it over while this process was draining. */
  public void remove() {
    try {
      if (Files.readString(path).equals(id)) {
        Files.delete(path);
      }
    } catch (IOException e) {
      // Someone else has removed it.
    }
  }
}
