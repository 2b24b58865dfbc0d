package dev.ringway.cli.input;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.io.JsonEOFException;

/** Words for a JSON parser's errors. Its own would quote the text, which may be a password. */
public final class JsonErrors {
  private JsonErrors() {}

  /** Returns what is wrong, and at which column. */
  public static String describe(JsonProcessingException e) {
    String original = String.valueOf(e.getOriginalMessage());
    if (e instanceof StreamConstraintsException) {
      return "the JSON is past a limit: " + original.replaceFirst(", from .*", ")");
    }
    if (e instanceof JsonEOFException || original.startsWith("Unexpected end-of-input")) {
      return "the JSON ends too early";
    }
    if (original.startsWith("Duplicate field")) {
      return "a JSON object has the same field twice";
    }
    JsonLocation where = e.getLocation();
    return "this is not valid JSON" + (where == null ? "" : " near column " + where.getColumnNr());
  }
}
