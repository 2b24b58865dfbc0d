package dev.ringway.cli.input;

import dev.ringway.cli.output.Secrets;

/** Something that the user gave cannot be used. The message says where, why and what to do. */
public final class InputException extends RuntimeException {
  private static final long serialVersionUID = 1L;
  private static final int QUOTED_LENGTH = 60;

  /** Describes a fault of an argument, or of a whole file. */
  public InputException(String message) {
    super(message);
  }

  /** Describes a fault of one line. */
  public InputException(String file, long line, String problem) {
    super(file + " line " + line + ": " + problem);
  }

  /** Returns the user's text as a message may show it: in quotes, masked and short. */
  public static String quote(String text) {
    String shown = Secrets.hide(text);
    if (shown.codePointCount(0, shown.length()) > QUOTED_LENGTH) {
      shown = shown.substring(0, shown.offsetByCodePoints(0, QUOTED_LENGTH)) + "...";
    }
    return "'" + shown + "'";
  }
}
