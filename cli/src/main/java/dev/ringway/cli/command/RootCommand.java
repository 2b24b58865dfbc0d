package dev.ringway.cli.command;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

@Command(
    name = "ringway",
    description = "Places keys on nodes, shows what a change will cost, and carries it out.",
    synopsisSubcommandLabel = "COMMAND",
    commandListHeading = "%nCommands:%n",
    versionProvider = RootCommand.Version.class,
    footer = {
      "",
      "Examples:",
      "  ringway demo",
      "  ringway locate --nodes a,b,c user:42",
      "  ringway plan --nodes nutcracker.yml --add d --html plan.html",
      "",
      "Exit status: 0 done, 1 failed or not found, 2 bad usage or input."
    })
public final class RootCommand {
  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  @Option(
      names = {"-V", "--version"},
      versionHelp = true,
      description = "Show the version.")
  boolean version;

  /**
   * Returns a parser that knows the named command, or every command if there is none of that name.
   * Reading all commands' annotations would take longer than most commands run.
   */
  public static CommandLine parser(String wanted) {
    Map<String, Class<?>> commands = commands();
    CommandLine root = new CommandLine(new RootCommand());
    commands.forEach(
        (name, type) -> {
          if (name.equals(wanted) || !commands.containsKey(wanted)) {
            CommandLine command = new CommandLine(type);
            command
                .getCommandSpec()
                .usageMessage()
                .sortOptions(false)
                .abbreviateSynopsis(true)
                .descriptionHeading("%n")
                .parameterListHeading("%n")
                .optionListHeading("%nOptions:%n")
                .footerHeading("%nExamples:%n");
            root.addSubcommand(name, command);
          }
        });
    // A key that starts with '@' is a key, and not a file of arguments.
    root.setExpandAtFiles(false)
        .setPosixClusteredShortOptionsAllowed(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setUsageHelpLongOptionsMaxWidth(24);
    CommandLine proxy = root.getSubcommands().get("proxy");
    if (proxy != null) {
      // Scripts for twemproxy may join flags, as in -dv6, and give one twice.
      proxy.setPosixClusteredShortOptionsAllowed(true).setOverwrittenOptionsAllowed(true);
    }
    return root;
  }

  private static Map<String, Class<?>> commands() {
    Map<String, Class<?>> commands = new LinkedHashMap<>();
    commands.put("demo", DemoCommand.class);
    commands.put("locate", LocateCommand.class);
    commands.put("analyze", AnalyzeCommand.class);
    commands.put("plan", PlanCommand.class);
    commands.put("compare", CompareCommand.class);
    commands.put("init", InitCommand.class);
    commands.put("load", LoadCommand.class);
    commands.put("dump", DumpCommand.class);
    commands.put("put", PutCommand.class);
    commands.put("get", GetCommand.class);
    commands.put("delete", DeleteCommand.class);
    commands.put("add", AddCommand.class);
    commands.put("remove", RemoveCommand.class);
    commands.put("apply", ApplyCommand.class);
    commands.put("set-address", SetAddressCommand.class);
    commands.put("status", StatusCommand.class);
    commands.put("verify", VerifyCommand.class);
    commands.put("resume", ResumeCommand.class);
    commands.put("abort", AbortCommand.class);
    commands.put("proxy", ProxyCommand.class);
    commands.put("top", TopCommand.class);
    commands.put("completion", CompletionCommand.class);
    return commands;
  }

  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = RootCommand.class.getPackage().getImplementationVersion();
      return new String[] {"ringway " + Objects.requireNonNullElse(version, "(not packaged)")};
    }
  }
}
