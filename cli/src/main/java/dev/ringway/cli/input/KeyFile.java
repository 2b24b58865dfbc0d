package dev.ringway.cli.input;

/** A file with one key on each line, taken exactly. Empty lines are skipped. */
public final class KeyFile {
  private static final int MAX_KEY_BYTES = 1 << 20;

  private KeyFile() {}

  /** Opens the file. */
  public static Lines open(TextFiles files, String name) {
    return files.open(name, MAX_KEY_BYTES);
  }

  /** Moves to the next key, and returns whether there is one. */
  public static boolean advance(Lines lines) {
    while (lines.next()) {
      if (lines.length() > 0) {
        return true;
      }
    }
    return false;
  }
}
