package dev.ringway.cli.daemon;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ringway.cli.input.FileNames;
import dev.ringway.cli.input.InputException;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Takes the place of standard error, to which the logger prints. It has twemproxy's levels, which
 * can change while it runs, and follows a file that is rotated.
 */
public final class Log {
  /** The highest level. Those above 6 add nothing. */
  public static final int MAX_LEVEL = 11;

  private static final Pattern ENTRY = Pattern.compile("\\S+ (ERROR|WARN|INFO|DEBUG) ");
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("yyyy-MM-dd'T'HH:mm:ssXXX");

  private final @Nullable Path file;
  private OutputStream out = new FileOutputStream(FileDescriptor.err);
  private Optional<Object> identity = Optional.empty();
  private int level;
  private boolean hiding;

  private Log(@Nullable Path file, int level) {
    this.file = file;
    this.level = level;
  }

  /** Starts logging to a file, or to standard error. Call it before any logger is made. */
  public static Log install(@Nullable Path file, int level) {
    Log log = new Log(file, level);
    if (file != null) {
      try {
        log.open(file);
      } catch (IOException e) {
        throw new InputException("cannot open the log " + file + ": " + FileNames.reason(e));
      }
    }
    System.setProperty("org.slf4j.simpleLogger.log.dev.ringway.proxy", "debug");
    System.setErr(
        new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8) {
          @Override
          public void println(@Nullable String line) {
            log.filter(String.valueOf(line));
          }

          @Override
          public void println(@Nullable Object line) {
            log.filter(String.valueOf(line));
          }
        });
    return log;
  }

  /** Returns whether the log is a file of its own. */
  public boolean isFile() {
    return file != null;
  }

  /** Writes a line whatever the level. */
  public synchronized void note(String message) {
    write(TIME.format(OffsetDateTime.now(ZoneId.systemDefault())) + " INFO " + message);
  }

  synchronized void changeLevel(int step) {
    level = Math.max(0, Math.min(MAX_LEVEL, level + step));
    note("The log's level is " + level);
  }

  /** Opens the file anew. If that fails, the old one stays in use. */
  synchronized void reopen() {
    if (file != null) {
      try {
        OutputStream old = out;
        open(file);
        old.close();
      } catch (IOException e) {
        // Asked again with the next line.
      }
    }
  }

  /** A line that starts no entry, as in a stack trace, shares the fate of the one before. */
  private synchronized void filter(String line) {
    Matcher entry = ENTRY.matcher(line);
    if (entry.lookingAt()) {
      int needed =
          switch (entry.group(1)) {
            case "ERROR" -> 3;
            case "WARN" -> 4;
            case "INFO" -> 5;
            default -> 6;
          };
      // An entry of the lower levels has no stack trace, so what follows it is never hidden.
      hiding = level < needed && needed < 5;
      if (level < needed) {
        return;
      }
    }
    if (!hiding) {
      write(line);
    }
  }

  private void write(String line) {
    // Debian's logrotate script finds a process by its program, and so never signals a JVM.
    if (file != null && !identity.equals(identity(file))) {
      reopen();
    }
    try {
      out.write((line + "\n").getBytes(UTF_8));
    } catch (IOException e) {
      // A full disk must not stop the proxy, and there is nowhere else to tell of it.
    }
  }

  private void open(Path path) throws IOException {
    // The first words a failure well. The second is not closed by an interrupt, as a channel is.
    Files.newOutputStream(path, StandardOpenOption.CREATE, StandardOpenOption.APPEND).close();
    out = new FileOutputStream(path.toFile(), true);
    identity = identity(path);
  }

  private static Optional<Object> identity(Path path) {
    try {
      return Optional.ofNullable(Files.readAttributes(path, BasicFileAttributes.class).fileKey());
    } catch (IOException e) {
      return Optional.empty();
    }
  }
}
