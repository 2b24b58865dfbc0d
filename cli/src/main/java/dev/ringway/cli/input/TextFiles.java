package dev.ringway.cli.input;

import dev.ringway.cli.output.Secrets;
import dev.ringway.cli.output.Terminal;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Opens the text files of one command. The name {@code -} means standard input. */
public final class TextFiles {
  private final Terminal terminal;
  private final @Nullable Charset encoding;
  private boolean standardInputTaken;

  /** Reads files that do not mark their own encoding in this one, or in UTF-8 if it is null. */
  public TextFiles(Terminal terminal, @Nullable Charset encoding) {
    this.terminal = terminal;
    this.encoding = encoding;
  }

  /** Opens a file whose lines may have up to this many bytes. */
  public Lines open(String file, int maxLineBytes) {
    if (file.equals("-")) {
      if (standardInputTaken) {
        throw new InputException("standard input can stand for only one file");
      }
      standardInputTaken = true;
      return open("standard input", terminal.in(), Lines.UNKNOWN_SIZE, maxLineBytes);
    }
    String name = Secrets.hide(file);
    Path path = FileNames.path(file);
    if (Files.isDirectory(path)) {
      throw new InputException("cannot read " + name + ": it is a folder");
    }
    try {
      long size = Files.isRegularFile(path) ? Files.size(path) : Lines.UNKNOWN_SIZE;
      return open(name, Files.newInputStream(path), size, maxLineBytes);
    } catch (IOException e) {
      throw new InputException("cannot read " + name + ": " + FileNames.reason(e));
    }
  }

  /** Tells the user of something in a file that was read in a way they might not expect. */
  public void warn(String message) {
    terminal.warn(message);
  }

  private Lines open(String name, InputStream in, long size, int maxLineBytes) {
    return new Lines(name, new Utf8Source(name, in, encoding, this::warn), size, maxLineBytes);
  }
}
