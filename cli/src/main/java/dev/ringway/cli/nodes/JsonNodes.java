package dev.ringway.cli.nodes;

import static dev.ringway.cli.input.InputException.quote;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.ringway.cli.input.JsonErrors;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.EnumMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;

/** An array of names or objects, alone or as the field {@code nodes}; or one object a line. */
final class JsonNodes {
  /** An IPv6 address starts with a bracket too, but a digit, letter or colon follows it. */
  private static final Pattern START = Pattern.compile("\\{|\\[\\s*+([{\\[\"\\]]|//|$)|// |/\\*");

  private static final int MAX_FIELDS_NAMED = 10;

  private final Document document;
  private final JsonParser json;
  private final NodeCollector collected;
  private final Set<String> ignored = new TreeSet<>();

  private JsonNodes(Document document, JsonParser json) {
    this.document = document;
    this.json = json;
    this.collected = new NodeCollector(document);
  }

  static boolean recognises(Document document) {
    return START.matcher(document.text().stripLeading()).lookingAt();
  }

  static NodeSet read(Document document) {
    JsonFactory factory =
        JsonFactory.builder()
            .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_TRAILING_COMMA)
            .build();
    try (JsonParser json = factory.createParser(document.text())) {
      return new JsonNodes(document, json).all();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private NodeSet all() throws IOException {
    try {
      while (json.nextToken() != null) {
        if (json.isExpectedStartArrayToken()) {
          array();
        } else {
          element(true);
        }
      }
    } catch (JsonProcessingException e) {
      throw document.error(json.currentLocation().getLineNr(), JsonErrors.describe(e));
    }
    if (!ignored.isEmpty()) {
      document.warn("fields ignored: " + String.join(", ", ignored));
    }
    return NodeSet.of(collected.nodes());
  }

  private void array() throws IOException {
    while (json.nextToken() != JsonToken.END_ARRAY) {
      element(false);
    }
  }

  private void element(boolean outermost) throws IOException {
    long line = json.currentTokenLocation().getLineNr();
    if (json.hasToken(JsonToken.VALUE_STRING)) {
      String text = json.getText();
      collected.add(line, () -> NodeText.node(text));
      return;
    }
    Map<Column, String> fields = new EnumMap<>(Column.class);
    boolean wrapper = false;
    boolean object = json.isExpectedStartObjectToken();
    while (object && json.nextToken() == JsonToken.FIELD_NAME) {
      String field = json.currentName();
      if (json.nextToken() == JsonToken.START_ARRAY
          && outermost
          && field.equalsIgnoreCase("nodes")) {
        wrapper = true;
        array();
      } else {
        field(field, fields, line);
      }
    }
    if (wrapper) {
      return;
    }
    if (fields.keySet().stream().noneMatch(Column::names)) {
      throw document.error(line, "expected a node, such as {\"name\": \"a\", \"weight\": 2}");
    }
    collected.add(line, () -> Column.node(column -> fields.getOrDefault(column, "")));
  }

  private void field(String field, Map<Column, String> fields, long line) throws IOException {
    Column column = Column.of(field);
    boolean scalar = !json.currentToken().isStructStart() && !json.currentToken().isBoolean();
    // These are read if they are of use, and are no reason to refuse a node that has a name.
    boolean spare = column == Column.HOST || column == Column.PORT || column == Column.ZONE;
    if (column == Column.OTHER || (spare && (!scalar || fields.containsKey(column)))) {
      if (ignored.size() < MAX_FIELDS_NAMED) {
        ignored.add(quote(field));
      }
      json.skipChildren();
    } else if (!scalar) {
      throw document.error(line, "field " + quote(field) + " must be text or a number");
    } else if (!json.hasToken(JsonToken.VALUE_NULL) && fields.put(column, json.getText()) != null) {
      throw document.error(line, "field " + quote(field) + " is given twice");
    }
  }
}
