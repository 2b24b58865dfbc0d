package dev.ringway.cli.records;

import static dev.ringway.cli.input.InputException.quote;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import dev.ringway.cli.input.InputException;
import dev.ringway.cli.input.JsonErrors;
import dev.ringway.cli.input.LineFeeder;
import dev.ringway.cli.input.Lines;
import dev.ringway.cli.output.Json;
import dev.ringway.store.Entry;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.Base64;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** JSON objects, one after another or in an array: as {@link Dump} writes them, or any at all. */
final class JsonRecords implements Records {
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .streamReadConstraints(
              StreamReadConstraints.builder().maxStringLength(RecordFormat.MAX_LINE_BYTES).build())
          .build();

  private final Lines lines;
  private final JsonParser json;
  private final @Nullable String keyField;
  private long line;

  /** With a key field, each whole object is a value. */
  JsonRecords(Lines lines, @Nullable String keyField) throws IOException {
    this.lines = lines;
    this.json = FACTORY.createParser(new LineFeeder(lines));
    this.keyField = keyField;
  }

  @Override
  public @Nullable Entry next() throws IOException {
    boolean inRecord = false;
    try {
      lines.startRecord(lines.number() + 1);
      JsonToken token = json.nextToken();
      while (token == JsonToken.END_ARRAY
          || (token == JsonToken.START_ARRAY && json.getParsingContext().getNestingDepth() == 1)) {
        token = json.nextToken();
      }
      if (token == null) {
        return null;
      }
      line = lines.number();
      inRecord = true;
      if (token != JsonToken.START_OBJECT) {
        throw error("expected an object, such as {\"key\": \"a\", \"value\": \"b\"}");
      }
      return keyField == null ? pair() : whole(keyField);
    } catch (JsonProcessingException e) {
      // A line that was cut short shows only when the next one makes no sense.
      throw !inRecord || line == lines.number()
          ? lines.error(JsonErrors.describe(e))
          : error(
              "the object that starts here is unfinished, or invalid by line " + lines.number());
    }
  }

  @Override
  public long line() {
    return line;
  }

  private Entry pair() throws IOException {
    byte[] key = null;
    byte[] value = null;
    Instant expiry = null;
    String type = null;
    while (json.nextToken() == JsonToken.FIELD_NAME) {
      String field = json.currentName();
      json.nextToken();
      switch (field.toLowerCase(Locale.ROOT)) {
        case "key" -> key = once(key, scalar(field).getBytes(UTF_8), "key");
        case "keybase64" -> key = once(key, base64(field), "key");
        case "value" -> value = once(value, value(), "value");
        case "valuebase64" -> value = once(value, base64(field), "value");
        case "redistype" -> type = scalar(field);
        case "expiresat" -> expiry = json.hasToken(JsonToken.VALUE_NULL) ? null : expiry();
        default ->
            throw error(
                "field %s is not key, value or expiresAt; --key FIELD stores whole objects"
                    .formatted(quote(field)));
      }
    }
    if (key == null || value == null) {
      throw error("the object has no '" + (key == null ? "key" : "value") + "'");
    }
    Entry entry = type == null ? Entry.of(key, value) : Entry.of(key, value).withRedisType(type);
    return expiry == null ? entry : entry.expiringAt(expiry);
  }

  private Entry whole(String field) throws IOException {
    byte[] value = copy();
    try (JsonParser object = FACTORY.createParser(value)) {
      return Entry.of(KeyField.read(object, field), value);
    } catch (InputException e) {
      throw error(String.valueOf(e.getMessage()));
    }
  }

  private byte[] value() throws IOException {
    if (json.hasToken(JsonToken.VALUE_NULL)) {
      throw error("the value is null; write \"\" for an empty one");
    }
    return json.currentToken().isStructStart() ? copy() : text().getBytes(UTF_8);
  }

  /** Returns the present object or array as compact JSON. */
  private byte[] copy() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (JsonGenerator out = Json.compact(bytes)) {
      int depth = 0;
      do {
        JsonToken token = json.currentToken();

        if (token.isNumeric()) {
          // As text, because 1.10 and a number of thirty digits must stay what they are.
          out.writeNumber(json.getText());
        } else if (token == JsonToken.VALUE_STRING) {
          out.writeString(text());
        } else if (token == JsonToken.FIELD_NAME) {
          out.writeFieldName(text());
        } else {
          out.copyCurrentEvent(json);
        }
        depth += token.isStructStart() ? 1 : token.isStructEnd() ? -1 : 0;
      } while (depth > 0 && json.nextToken() != null);
    }
    return bytes.toByteArray();
  }

  private byte[] base64(String field) throws IOException {
    try {
      return Base64.getDecoder().decode(scalar(field));
    } catch (IllegalArgumentException e) {
      throw error("field " + quote(field) + " is not Base64");
    }
  }

  /** A bare number is refused, since it could count seconds or milliseconds. */
  private Instant expiry() throws IOException {
    try {
      return OffsetDateTime.parse(scalar("expiresAt")).toInstant();
    } catch (DateTimeParseException e) {
      throw error("expiresAt must be a time with its zone, such as \"2030-01-31T12:00:00Z\"");
    }
  }

  private String scalar(String field) throws IOException {
    if (!json.hasToken(JsonToken.VALUE_STRING) && !json.currentToken().isNumeric()) {
      throw error("field " + quote(field) + " must be text or a number");
    }
    return text();
  }

  /** Encoding half a surrogate pair would turn it into a question mark without a word. */
  private String text() throws IOException {
    String text = json.getText();
    for (int i = 0; i < text.length(); i++) {
      if (Character.isSurrogate(text.charAt(i))
          && Character.isBmpCodePoint(text.codePointAt(i++))) {
        throw error("an escape stands for half a character; use Base64 for what is not text");
      }
    }
    return text;
  }

  private byte[] once(byte @Nullable [] earlier, byte[] bytes, String what) {
    if (earlier != null) {
      throw error("the object gives its " + what + " twice");
    }
    return bytes;
  }

  private InputException error(String problem) {
    return new InputException(lines.name(), line, problem);
  }
}
