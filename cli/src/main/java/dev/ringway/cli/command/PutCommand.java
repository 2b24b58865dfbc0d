package dev.ringway.cli.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ringway.cli.input.InputException;
import dev.ringway.cli.option.ClusterArgument;
import dev.ringway.cli.output.Terminal;
import dev.ringway.store.Store;
import java.time.Duration;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Store one value.",
    footer = {
      "  ringway put ./users user:42 Ada",
      "  ringway put ./users session:7 abc --ttl 30m",
      "  ringway put ./users -- offset --1"
    })
final class PutCommand implements Subcommand {
  private static final Pattern DURATION = Pattern.compile("0*([1-9]\\d{0,9}) ?(ms|s|m|h|d|)");

  @Mixin ClusterArgument cluster;

  @Parameters(index = "1", paramLabel = "KEY", description = "The key.")
  String key = "";

  @Parameters(index = "2", paramLabel = "VALUE", description = "Its value.")
  String value = "";

  @Option(
      names = "--ttl",
      paramLabel = "TIME",
      description = "Let it expire after this long: seconds, or a number with ms, s, m, h or d.")
  @Nullable String timeToLive;

  @Override
  public int run(Terminal terminal) {
    Optional<Duration> lifetime = Optional.ofNullable(timeToLive).map(PutCommand::duration);
    try (Store store = cluster.open()) {
      byte[] bytes = value.getBytes(UTF_8);
      lifetime.ifPresentOrElse(time -> store.put(key, bytes, time), () -> store.put(key, bytes));
    }
    return DONE;
  }

  private static Duration duration(String text) {
    Matcher parts = DURATION.matcher(text.strip());
    if (!parts.matches()) {
      throw new InputException(
          "--ttl takes a time above 0, such as 90, 500ms, 30m, 12h or 7d, not "
              + InputException.quote(text));
    }
    long amount = Long.parseLong(parts.group(1));
    return switch (parts.group(2)) {
      case "ms" -> Duration.ofMillis(amount);
      case "m" -> Duration.ofMinutes(amount);
      case "h" -> Duration.ofHours(amount);
      case "d" -> Duration.ofDays(amount);
      default -> Duration.ofSeconds(amount);
    };
  }
}
