package dev.ringway.redis;

import java.util.Optional;

/** What a server's errors mean. */
final class Failures {
  static final String REPLICA = "is a read-only replica: use its primary, or promote it";

  private static final String FULL_HOUSE = "ERR max number of clients";

  private Failures() {}

  /** Returns whether the server closes the connection after this error, whatever was asked. */
  static boolean isLastWord(String error) {
    return error.startsWith(FULL_HOUSE) || error.startsWith("DENIED");
  }

  /** Returns whether a replica has refused a write, which may have been a script's. */
  static boolean isReadOnly(String error) {
    return error.startsWith("READONLY") || error.contains("-READONLY ");
  }

  /** Explains an error of a server that has its keys, but cannot serve for the time being. */
  static Optional<String> busy(String error) {
    if (error.startsWith(FULL_HOUSE)) {
      return Optional.of("has as many clients as its maxclients allows: raise that, or close some");
    }
    return Optional.ofNullable(
        switch (error.split(" ", 2)[0]) {
          case "LOADING" -> "is still loading its data (LOADING): wait for it";
          case "BUSY" -> "is stuck in a long script (BUSY): wait for it, or send it SCRIPT KILL";
          case "MISCONF" -> "refuses writes because it cannot save to disk (MISCONF): see its log";
          case "NOREPLICAS" -> "refuses writes because it has too few replicas (NOREPLICAS)";
          default -> null;
        });
  }

  /** Returns whether an error says that the server cannot read a serialized value. */
  static boolean isUnreadable(String error) {
    return error.contains("DUMP payload") || error.contains("Bad data format");
  }

  /** Explains an error that a server gave for a key from another server. */
  static String whyKeyIsRefused(String error) {
    if (error.matches("(?s)ERR unknown command .HPEXPIREAT.*")) {
      return "its fields expire, which needs Redis 7.4 or Valkey 9";
    }
    return isUnreadable(error)
        ? "it needs its module, and a server no older than the one that it came from"
        : error;
  }
}
