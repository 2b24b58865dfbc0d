package dev.ringway.testing;

import java.util.ArrayList;
import java.util.List;

/** A stock Redis or Valkey, without persistence unless an option turns it on. */
public record RedisServer(ServerProcess process) implements AutoCloseable {
  /**
   * Starts one, with options as {@code redis-server} takes them. It is a Valkey if the property
   * {@code ringway.valkey} is true.
   */
  public static RedisServer start(String... options) {
    return defaultsToValkey() ? startValkey(options) : startRedis(options);
  }

  /** Starts a Redis, whatever the default. */
  public static RedisServer startRedis(String... options) {
    return launch(Programs.require("redis-server"), options);
  }

  /** Starts a Valkey, whatever the default. */
  public static RedisServer startValkey(String... options) {
    return launch(Programs.require("valkey-server"), options);
  }

  /** Tells whether {@link #start} starts a Valkey. */
  public static boolean defaultsToValkey() {
    return Boolean.getBoolean("ringway.valkey");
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
