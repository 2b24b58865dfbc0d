package dev.ringway.redis;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ringway.store.spi.ShardContext;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/**
 * A second record of a server's fences, kept as empty scripts: the script cache is the one place on
 * a stock Redis that is neither evicted nor flushed with the keys. It is lost in a restart, which
 * is just when the marker may be an old one.
 *
 * <p>The cache can only be asked whether it has a given script. So a fence loads one for each
 * prefix of its epoch's binary digits that ends in a one. It is later than an epoch exactly if one
 * of those is a prefix of that epoch with a final zero turned into a one.
 */
final class Witness {
  private static final int BITS = 32;

  private Witness() {}

  /** Returns the scripts that record a fence. */
  static List<String> ofFence(ShardContext context, long epoch) {
    List<String> scripts = new ArrayList<>();
    for (int bit = 0; bit < BITS; bit++) {
      if ((epoch >> bit & 1) == 1) {
        scripts.add(prefix(context, bit, epoch >> bit));
      }
    }
    return scripts;
  }

  /** Returns the script that says that the record is complete, to be loaded after all others. */
  static String attention(ShardContext context) {
    return "-- ringway witness " + context.cluster();
  }

  static List<String> question(ShardContext context, long epoch) {
    MessageDigest sha1 = sha1();
    List<String> command = new ArrayList<>(List.of("SCRIPT", "EXISTS"));
    command.add(id(sha1, attention(context)));
    for (int bit = 0; bit < BITS; bit++) {
      if ((epoch >> bit & 1) == 0) {
        command.add(id(sha1, prefix(context, bit, epoch >> bit | 1)));
      }
    }
    return command;
  }

  static boolean isAttentive(List<Long> answer) {
    return !answer.isEmpty() && answer.get(0) == 1;
  }

  static boolean sawLaterFence(List<Long> answer) {
    return answer.lastIndexOf(1L) > 0;
  }

  private static String prefix(ShardContext context, int bit, long digits) {
    return "-- ringway fence " + context.cluster() + " " + bit + " " + digits;
  }

  private static String id(MessageDigest sha1, String script) {
    return HexFormat.of().formatHex(sha1.digest(script.getBytes(UTF_8)));
  }

  private static MessageDigest sha1() {
    try {
      return MessageDigest.getInstance("SHA-1");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("this Java runtime has no SHA-1", e);
    }
  }
}
