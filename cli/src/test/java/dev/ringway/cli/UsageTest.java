package dev.ringway.cli;

import static dev.ringway.cli.Run.piped;
import static dev.ringway.cli.Run.ringway;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringway.cli.command.RootCommand;
import dev.ringway.cli.output.Terminal;
import dev.ringway.testing.Docs;
import dev.ringway.testing.Programs;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine.Model.OptionSpec;

class UsageTest {
  static Set<String> commands() {
    return RootCommand.parser("").getSubcommands().keySet();
  }

  @ParameterizedTest
  @MethodSource("commands")
  void everyCommandHasHelpWithAnExample(String command) {
    String help = ringway(command, "--help").ok();

    assertThat(help)
        .startsWith("Usage: ringway " + command)
        .isEqualTo(ringway("help", command).ok());
    assertThat(help.substring(help.indexOf("Examples:"))).contains("ringway " + command);
    assertThat(ringway("help").ok()).contains("\n  " + command + " ");
  }

  @Test
  void theManualNamesEveryCommandAndFlag() throws IOException {
    String manual = Files.readString(Docs.root().resolve("docs/cli.md"));

    RootCommand.parser("")
        .getSubcommands()
        .forEach(
            (name, command) -> {
              assertThat(manual).contains("ringway " + name);
              // The proxy has a page of its own.
              if (!name.equals("proxy")) {
                command.getCommandSpec().options().stream()
                    .map(OptionSpec::longestName)
                    .forEach(flag -> assertThat(manual).contains(flag));
              }
            });
  }

  @Test
  void aSlipGetsASuggestion() {
    assertThat(ringway()).isEqualTo(new Run(2, ringway("--help").ok(), ""));
    assertThat(ringway("locat").refused()).contains("unknown command 'locat'", "'locate'");
    assertThat(ringway("locate", "--nodez", "a").refused()).contains("'--nodes'");
    assertThat(ringway("locate", "--points", "many").refused())
        .contains("--points", "locate --help");
  }

  @Test
  void completionOffersCommandsFlagsAndStrategies(@TempDir Path folder) throws IOException {
    Path script = Files.writeString(folder.resolve("completion"), ringway("completion").ok());
    String complete =
        "source \"$0\"; COMP_WORDS=(ringway \"$@\"); COMP_CWORD=$#; COMP_LINE=\"ringway $*\";"
            + " _complete_ringway 2>/dev/null; echo \"${COMPREPLY[*]}\"";
    String bash = Programs.require("bash");

    assertThat(Programs.run(List.of(bash, "-c", complete, script.toString(), "ana")))
        .isEqualTo("analyze\n");
    assertThat(Programs.run(List.of(bash, "-c", complete, script.toString(), "add", "--dr")))
        .isEqualTo("--dry-run\n");
    assertThat(
            Programs.run(
                List.of(bash, "-c", complete, script.toString(), "plan", "--strategy", "mag")))
        .isEqualTo("maglev\n");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "redis://:hunter2@host",
        "locate|k|--nodez=a=redis://:hunter2@host",
        "locate|k|--password|hunter2",
        "locate|k|--password=hunter2",
        "locate|k|--nodes|redis://:hunter2@host",
        "locate|k|--nodes|a=redis:/:hunter2@host",
        "locate|k|--nodes|a=:hunter2@host",
        "locate|k|--nodes|a:redis://:hunter2@host",
        "locate|k|--nodes|a=redis://:x,hunter2@host",
        "locate|k|--nodes|a=redis://:x,hunter2,y@host",
        "locate|k|--nodes|a=jdbc:mariadb://host/db?password=x,hunter2",
        "locate|k|--nodes|a=redis://:hunter2@host,a=redis://:hunter2@host",
        "locate|k|--nodes|a,b|--points|redis://:x hunter2@host",
        "locate|k|--nodes|a,b|--strategy|redis://:hunter2@host",
        "locate|--nodes|a,b|--keys|redis://:hunter2@host",
        "plan|--nodes|a,b|--remove|a=redis://:hunter2@host",
        "plan|--nodes|a,b|--weight|a=redis://:hunter2@host",
        "plan|--nodes|a,b|--weight|jdbc:mariadb://host/db?password=hunter2",
        "status|nowhere://user:hunter2@host/path",
        "status|one|redis://:hunter2@host"
      })
  void noMistypedArgumentShowsItsPassword(String arguments) {
    assertThat(ringway((Object[]) arguments.split("\\|", -1)).refused()).doesNotContain("hunter2");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "redis://:hunter2@host",
        "a redis://:x hunter2@host",
        "a 1 hunter2",
        "a redis://:hunter2@host 1",
        "name,weight\na,redis://:hunter2@host",
        "name,address\na,redis://:x,hunter2@host",
        "name,address\na,\"redis://:hunter2@host",
        "[{\"name\": \"a\", \"address\": hunter2}]",
        "[{\"name\": \"redis://:hunter2@host\"}]",
        "p:\n  redis_auth: *hunter2\n  servers: [a:1:1]",
        "p:\n  redis_auth: !hunter2!x y\n  servers: [a:1:1]",
        "p:\n  redis_auth: \"hunter2\n  servers: [a:1:1]",
        "p:\n  redis_auth: x: hunter2\n  servers: [a:1:1]",
        "p:\n  redis_auth:hunter2\n  servers: [a:1:1]",
        "p:\n  servers:\n   - :hunter2@host"
      })
  void noBadLineShowsItsPassword(String file) {
    assertThat(piped(file, "analyze", "--nodes", "-").refused()).doesNotContain("hunter2");
  }

  @Test
  void aClosedPipeEndsQuietlyButAFullDiskFails() {
    assertThat(writeTo("Broken pipe")).isEqualTo(new Run(0, "", ""));
    assertThat(writeTo("No space left on device").failed()).contains("No space left");
  }

  private static Run writeTo(String failure) {
    OutputStream broken =
        new OutputStream() {
          @Override
          public void write(int b) throws IOException {
            throw new IOException(failure);
          }
        };
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Terminal terminal = new Terminal(InputStream.nullInputStream(), broken, err, false, false);
    return new Run(
        Main.run(List.of("locate", "--nodes", "a,b", "k"), terminal), "", err.toString(UTF_8));
  }
}
