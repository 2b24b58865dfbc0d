package dev.ringway.cli.input;

import java.util.Locale;

/** How a file of tab-separated cells writes what is special. Nothing in such a file tells. */
public enum TsvStyle {
  /** As spreadsheets do: a cell may stand in quotes, and a backslash is itself. */
  QUOTED,

  /** Every character is itself. */
  PLAIN,

  /** PostgreSQL's {@code COPY}: backslash escapes, and {@code \N} for null. */
  POSTGRES,

  /** {@code mysql --batch}: backslash escapes, and {@code NULL} or {@code \N} for null. */
  MYSQL;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
