package dev.ringway.cli.records;

import static dev.ringway.cli.input.InputException.quote;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.ringway.cli.input.InputException;
import java.io.IOException;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds the key in a JSON object: a field, or a path of fields such as {@code user.id}. */
final class KeyField {
  /** MongoDB's exports wrap what JSON has no type for, as in <code>{"$oid": "..."}</code>. */
  private static final Pattern WRAPPER =
      Pattern.compile("\\$(oid|uuid|date|symbol|binary|number(Int|Long|Double|Decimal))|base64");

  private KeyField() {}

  /** Reads an object from its start, and returns the key. */
  static String read(JsonParser json, String path) throws IOException {
    json.nextToken();
    String key = find(json, path, path);
    if (key == null) {
      throw new InputException("the object has no field " + quote(path));
    }
    return key;
  }

  /** A field whose own name has a dot in it comes before a nested one. */
  private static @Nullable String find(JsonParser json, String rest, String path)
      throws IOException {
    String nested = null;
    String exact = null;
    while (json.nextToken() == JsonToken.FIELD_NAME) {
      String name = json.currentName();
      json.nextToken();
      if (name.equals(rest)) {
        exact = unwrap(json, path);
      } else if (json.isExpectedStartObjectToken() && rest.startsWith(name + ".")) {
        String found = find(json, rest.substring(name.length() + 1), path);
        nested = found == null ? nested : found;
      } else {
        json.skipChildren();
      }
    }
    return exact == null ? nested : exact;
  }

  private static String unwrap(JsonParser json, String path) throws IOException {
    if (json.hasToken(JsonToken.VALUE_STRING) || json.currentToken().isNumeric()) {
      return json.getText();
    }
    boolean object = json.isExpectedStartObjectToken();
    boolean binary = "$binary".equals(json.currentName());
    String key = null;
    String inner = null;
    while (object && json.nextToken() == JsonToken.FIELD_NAME) {
      inner = json.currentName();
      json.nextToken();
      if (WRAPPER.matcher(inner).matches() && (binary || inner.startsWith("$"))) {
        key = unwrap(json, path);
      } else {
        json.skipChildren();
      }
    }
    if (key == null) {
      throw new InputException(
          "field %s must be text or a number%s"
              .formatted(
                  quote(path),
                  inner == null
                      ? ""
                      : "; name a part of it, such as " + quote(path + "." + inner)));
    }
    return key;
  }
}
