package dev.ringway.cli.command;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ringway.cli.command.HotKeyQuery.HotKey;
import dev.ringway.cli.input.InputException;
import dev.ringway.cli.option.FormatOption;
import dev.ringway.cli.option.ProxyArgument;
import dev.ringway.cli.output.Figures;
import dev.ringway.cli.output.Json;
import dev.ringway.cli.output.Table;
import dev.ringway.cli.output.Terminal;
import dev.ringway.cli.output.Visible;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = {
      "Show the keys that a running proxy's clients use most.",
      "The figures are estimates from a sample of about the last quarter of a minute."
    },
    footer = {"  ringway top 127.0.0.1:22121", "  ringway top 22121 --count 5 --format json"})
final class TopCommand implements Subcommand {
  @Mixin ProxyArgument proxy;

  @Option(names = "--count", paramLabel = "N", description = "How many keys to show. Default: 20.")
  int count = 20;

  @Mixin FormatOption format;

  @Override
  public int run(Terminal terminal) throws IOException, InterruptedException {
    if (count < 1) {
      throw new InputException("--count must be at least 1");
    }
    List<HotKey> keys = proxy.ask(new HotKeyQuery(count));
    format.print(terminal, () -> lines(keys), () -> json(keys));
    return DONE;
  }

  private static List<String> lines(List<HotKey> keys) {
    Table table =
        new Table(
            Table.right("A second"), Table.right("Share"), Table.left("Node"), Table.left("Key"));
    for (HotKey key : keys) {
      table.row(
          Figures.count((long) Math.ceil(key.perSecond())),
          Figures.percent(key.share()),
          Visible.text(key.node()),
          Visible.text(key.key()));
    }
    return keys.isEmpty() ? List.of("No key has been used lately.") : table.lines();
  }

  private static JsonNode json(List<HotKey> keys) {
    ObjectNode json = Json.object();
    ArrayNode list = json.putArray("keys");
    for (HotKey key : keys) {
      list.addObject()
          .put("key", key.key())
          .put("node", key.node())
          .put("perSecond", key.perSecond())
          .put("share", key.share());
    }
    return json;
  }
}
