package dev.ringway.proxy.redis.command;

import dev.ringway.proxy.redis.resp.Request;
import dev.ringway.proxy.redis.resp.Resp;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** A command is answered with an error, and has not been run. The connection goes on. */
public final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1;
  private static final int QUOTED = 64;

  /** Takes the error's text, its code first. */
  public Refusal(String error) {
    super(error, null, false, false);
  }

  /** Refuses a command, named by its first words. */
  public static Refusal unsupported(Request request, int words) {
    StringBuilder name = new StringBuilder();
    for (int i = 0; i < Math.min(words, request.count()); i++) {
      String word = request.text(i);
      name.append(i == 0 ? "" : " ").append(word, 0, Math.min(QUOTED, word.length()));
    }
    // Clients that probe for a feature look for Redis's own wording.
    return new Refusal(
        "ERR unknown %s '%s': the Ringway proxy does not support it"
            .formatted(words == 1 ? "command" : "subcommand", name));
  }

  public static Refusal option(String what) {
    return new Refusal("ERR the Ringway proxy does not support " + what);
  }

  public static Refusal crossNode() {
    return new Refusal(
        "CROSSSLOT Keys in request don't hash to the same node: give them one hash tag, keep them"
            + " together with --together PREFIX, or start the proxy with --cross-node split");
  }

  public static Refusal needsAdmin(String what) {
    return new Refusal("ERR the Ringway proxy runs " + what + " only with --allow-admin");
  }

  public static Refusal syntax() {
    return new Refusal("ERR syntax error");
  }

  /** Returns the replies to a step of a command, or passes on the first error among them. */
  public static List<byte[]> unlessFine(List<byte[]> replies) {
    Optional<byte[]> error = Resp.firstError(replies);
    if (error.isPresent()) {
      throw new Refusal(Resp.line(error.get()));
    }
    return replies;
  }

  public static Refusal arity(String command) {
    return new Refusal(
        "ERR wrong number of arguments for '" + command.toLowerCase(Locale.ROOT) + "' command");
  }
}
