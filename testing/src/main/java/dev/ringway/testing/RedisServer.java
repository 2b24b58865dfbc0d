package dev.ringway.testing;

import java.util.ArrayList;
import java.util.List;

/** A stock Redis or Valkey, without persistence unless an option turns it on. */
public record RedisServer(ServerProcess process) implements AutoCloseable {
  /** Starts one, with options as {@code redis-server} takes them. {@link Servers} says which. */
  public static RedisServer start(String... options) {
    return launch(Programs.require("redis-server"), options);
  }

  /** Starts the release of this name, whatever the default: such as "Redis 7" or "Valkey 9". */
  public static RedisServer startRelease(String release, String... options) {
    return launch(
        switch (release) {
          case "Redis 6" -> Servers.OLDEST.require("redis-server");
          case "Redis 7" -> Programs.requireOfSystem("redis-server");
          case "Redis 8" -> Servers.NEWEST.require("redis-server");
          case "Valkey 8" -> Programs.requireOfSystem("valkey-server");
          case "Valkey 9" -> Servers.VALKEY.require("valkey-server");
          default -> throw new IllegalArgumentException("no such release: " + release);
        },
        options);
  }

  private static RedisServer launch(String program, String... options) {
    return new RedisServer(
        ServerProcess.start(
            (folder, port) -> {
              List<String> command = new ArrayList<>();
              command.addAll(List.of(program, "--bind", "127.0.0.1", "--port", "" + port));
              command.addAll(List.of("--save", "", "--dir", folder.toString()));
              command.addAll(List.of(options));
              return command;
            }));
  }

  public int port() {
    return process.port();
  }

  /** Returns the address, without credentials. */
  public String address() {
    return "redis://127.0.0.1:" + port();
  }

  /** Runs {@code redis-cli} against this server, and returns its trimmed output. */
  public String cli(String... arguments) {
    List<String> command = new ArrayList<>();
    command.addAll(List.of(Programs.require("redis-cli"), "-h", "127.0.0.1", "-p", "" + port()));
    command.addAll(List.of(arguments));
    return Programs.run(command).strip();
  }

  @Override
  public void close() {
    process.close();
  }
}
