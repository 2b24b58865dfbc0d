package dev.ringway.cli.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.ringway.cli.output.Json;
import dev.ringway.store.Entry;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.Optional;

/** Writes entries as JSON Lines, in a form that loads again to the same bytes. */
public final class Dump implements AutoCloseable {
  /** A character may take six as an escape, so longer text might not fit a line. */
  private static final int ALWAYS_FITS = RecordFormat.MAX_LINE_BYTES / 7;

  private final JsonGenerator json;

  /** Writes to this stream, and leaves it open. */
  public Dump(OutputStream out) throws IOException {
    this.json = Json.compact(out);
  }

  /** Returns the text that these bytes are in UTF-8, if they are any. */
  public static Optional<String> text(byte[] bytes) {
    String text = new String(bytes, UTF_8);
    boolean intact = text.indexOf('\uFFFD') < 0 || Arrays.equals(text.getBytes(UTF_8), bytes);
    return intact ? Optional.of(text) : Optional.empty();
  }

  /** Writes one line. */
  public void write(Entry entry) throws IOException {
    json.writeStartObject();
    write("key", entry.key());
    if (entry.redisType().isPresent()) {
      json.writeStringField("redisType", entry.redisType().get());
    }
    write("value", entry.value());
    if (entry.expiresAt().isPresent()) {
      json.writeStringField("expiresAt", entry.expiresAt().get().toString());
    }
    json.writeEndObject();
    json.writeRaw('\n');
  }

  @Override
  public void close() throws IOException {
    json.close();
  }

  private void write(String field, byte[] bytes) throws IOException {
    Optional<String> text = bytes.length <= ALWAYS_FITS ? text(bytes) : Optional.empty();
    if (text.isPresent()) {
      json.writeStringField(field, text.get());
    } else {
      json.writeBinaryField(field + "Base64", bytes);
    }
  }
}
