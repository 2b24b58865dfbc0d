package dev.ringway.cli.output;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Tells what a standard stream is connected to, which {@link System#console()} cannot. */
enum Descriptor {
  OUT("/dev/fd/1"),
  ERR("/dev/fd/2");

  private static final int TYPE_BITS = 0xF000;
  private static final int PIPE = 0x1000;
  private static final int CHARACTER_DEVICE = 0x2000;
  private static final int SOCKET = 0xC000;
  private static final int UNKNOWN = 0;

  private final String path;

  Descriptor(String path) {
    this.path = path;
  }

  // Newer JDKs have a console even when redirected; taking that for a screen is the safe mistake.
  @SuppressWarnings("SystemConsoleNull")
  boolean isScreen() {
    int type = type();
    return type == UNKNOWN ? System.console() != null : type == CHARACTER_DEVICE;
  }

  boolean isPipe() {
    int type = type();
    return type == PIPE || type == SOCKET;
  }

  private int type() {
    try {
      return (int) Files.getAttribute(Path.of(path), "unix:mode") & TYPE_BITS;
    } catch (IOException | UnsupportedOperationException | IllegalArgumentException e) {
      return UNKNOWN;
    }
  }
}
