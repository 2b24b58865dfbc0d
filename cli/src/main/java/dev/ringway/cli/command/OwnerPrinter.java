package dev.ringway.cli.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.cli.output.Json;
import dev.ringway.cli.output.Results;
import dev.ringway.cli.output.Terminal;
import dev.ringway.cli.output.Visible;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/** Streams out the answers of {@code locate}. */
sealed interface OwnerPrinter {
  void print(byte[] key, int offset, int length) throws IOException;

  default void finish() throws IOException {}

  /** A pipe gets each key exactly, unless a line break in it would forge a line. */
  final class AsLines implements OwnerPrinter {
    private final Placement placement;
    private final int replicas;
    private final Results out;
    private final boolean screen;
    private final byte[][] columns;

    AsLines(Placement placement, int replicas, Terminal terminal) {
      this.placement = placement;
      this.replicas = replicas;
      this.out = terminal.out();
      this.screen = terminal.outIsScreen();
      this.columns = placement.nodes().stream().map(this::column).toArray(byte[][]::new);
    }

    @Override
    public void print(byte[] key, int offset, int length) {
      if (screen || hasLineBreak(key, offset, length)) {
        out.write(Visible.text(new String(key, offset, length, UTF_8)).getBytes(UTF_8));
      } else {
        out.write(key, offset, length);
      }
      if (replicas == 1) {
        out.write(columns[placement.locateIndex(key, offset, length)]);
      } else {
        byte[] whole = Arrays.copyOfRange(key, offset, offset + length);
        placement.replicas(whole, replicas).forEach(node -> out.write(column(node)));
      }
      out.write('\n');
    }

    private byte[] column(Node node) {
      return ("\t" + (screen ? Visible.text(node.name()) : node.name())).getBytes(UTF_8);
    }

    private static boolean hasLineBreak(byte[] key, int offset, int length) {
      for (int i = offset; i < offset + length; i++) {
        if (key[i] == '\n' || key[i] == '\r') {
          return true;
        }
      }
      return false;
    }
  }

  /** One document, written as it goes, and left unclosed if reading the keys fails. */
  final class AsJson implements OwnerPrinter {
    private final Placement placement;
    private final int replicas;
    private final JsonGenerator json;

    AsJson(Placement placement, int replicas, Terminal terminal) throws IOException {
      this.placement = placement;
      this.replicas = replicas;
      this.json = Json.indented(terminal.out());
      json.writeStartObject();
      json.writeArrayFieldStart("keys");
    }

    @Override
    public void print(byte[] key, int offset, int length) throws IOException {
      byte[] whole = Arrays.copyOfRange(key, offset, offset + length);
      List<Node> nodes = placement.replicas(whole, replicas);
      json.writeStartObject();
      json.writeStringField("key", new String(whole, UTF_8));
      json.writeStringField("node", nodes.get(0).name());
      json.writeArrayFieldStart("replicas");
      for (Node node : nodes) {
        json.writeString(node.name());
      }
      json.writeEndArray();
      json.writeEndObject();
    }

    @Override
    public void finish() throws IOException {
      json.writeEndArray();
      json.writeEndObject();
      json.writeRaw('\n');
      json.close();
    }
  }
}
