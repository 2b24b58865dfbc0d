package dev.ringway.cli.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HexFormat;

/** File names as users type them. */
public final class FileNames {
  private FileNames() {}

  /** Returns the path of this name, also where the locale has no letters to spell it with. */
  public static Path path(String name) {
    try {
      return Path.of(name);
    } catch (InvalidPathException e) {
      if (File.separatorChar != '/' || name.indexOf('\0') >= 0) {
        throw new InputException(InputException.quote(name) + " cannot be the name of a file");
      }
      // A URI's escapes become the bytes of the name without passing through the locale.
      String escaped = HexFormat.of().withPrefix("%").formatHex(name.getBytes(UTF_8));
      String folder = name.startsWith("/") ? "file://" : Path.of("").toUri().toString();
      return Path.of(URI.create(folder + escaped.replace("%2f", "/")));
    }
  }

  /** Returns why a file operation failed, in words and without the file's name. */
  public static String reason(IOException e) {
    if (e instanceof NoSuchFileException) {
      return "no such file or folder";
    }
    if (e instanceof AccessDeniedException) {
      return "permission denied";
    }
    String reason = e instanceof FileSystemException system ? system.getReason() : e.getMessage();
    return reason == null ? e.getClass().getSimpleName() : reason;
  }
}
