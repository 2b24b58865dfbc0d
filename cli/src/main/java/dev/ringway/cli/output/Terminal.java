package dev.ringway.cli.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.List;

/**
 * The three standard streams. All text leaves as UTF-8 whatever the locale, with its control
 * characters escaped. Messages also have their passwords masked.
 */
public final class Terminal {
  private final InputStream in;
  private final Results out;
  private final PrintStream err;
  private final boolean outIsScreen;
  private final boolean errIsScreen;

  /** Wraps three streams, the last two of which a person may be watching. */
  public Terminal(
      InputStream in,
      OutputStream out,
      OutputStream err,
      boolean outIsScreen,
      boolean errIsScreen) {
    this.in = in;
    this.out = new Results(out);
    this.err = new PrintStream(err, true, UTF_8);
    this.outIsScreen = outIsScreen;
    this.errIsScreen = errIsScreen;
  }

  /** Returns the streams of this process. */
  public static Terminal system() {
    return new Terminal(
        new FileInputStream(FileDescriptor.in),
        new FileOutputStream(FileDescriptor.out),
        new FileOutputStream(FileDescriptor.err),
        Descriptor.OUT.isScreen(),
        Descriptor.ERR.isScreen());
  }

  /** Returns standard input. */
  public InputStream in() {
    return in;
  }

  /** Returns standard output, for bytes that a program will read exactly as they are. */
  public Results out() {
    return out;
  }

  /** Returns whether standard output is a screen rather than a pipe or a file. */
  public boolean outIsScreen() {
    return outIsScreen;
  }

  /** Prints one line of a result. */
  public void print(String line) {
    out.write(Visible.text(line).getBytes(UTF_8));
    out.write('\n');
  }

  /** Prints lines of a result. */
  public void print(List<String> lines) {
    lines.forEach(this::print);
  }

  /** Prints a warning on standard error. */
  public void warn(String message) {
    tell("warning: " + message);
  }

  /** Prints one line on standard error. */
  public void tell(String message) {
    err.print("ringway: " + Visible.text(Secrets.hideInText(message)) + "\n");
  }

  /** Starts showing the progress of a task on standard error. */
  public Progress progress(String task) {
    return new Progress(task, err, errIsScreen);
  }
}
