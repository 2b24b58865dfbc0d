package dev.ringway.cli.report;

import static dev.ringway.cli.output.Figures.count;
import static dev.ringway.cli.output.Figures.ratio;
import static java.util.Comparator.comparingDouble;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ringway.analysis.Balance;
import dev.ringway.analysis.Balance.Share;
import dev.ringway.analysis.Basis;
import java.util.Collections;
import java.util.Locale;
import java.util.Optional;

/** The phrases and fields that all three reports share. */
final class Wording {
  private Wording() {}

  static String basis(Basis basis) {
    return switch (basis.kind()) {
      case EXACT -> "exact";
      case SAMPLED -> "sampled on " + count(basis.keys(), "generated key");
      case KEYS -> "counted on your " + count(basis.keys(), "key");
      case SAMPLED_KEYS -> "sampled on " + count(basis.keys()) + " of your keys";
    };
  }

  /** Adds {@code basis}, and {@code countedKeys} unless it is exact. */
  static ObjectNode basis(Basis basis, ObjectNode json) {
    json.put("basis", basis.kind().name().toLowerCase(Locale.ROOT).replace('_', '-'));
    return basis.kind() == Basis.Kind.EXACT ? json : json.put("countedKeys", basis.keys());
  }

  /** Returns a share as a number of the user's keys, or nothing if it is not of all of those. */
  static String keys(Basis basis, double share) {
    return basis.kind() == Basis.Kind.KEYS ? count(Math.round(share * (double) basis.keys())) : "";
  }

  /** Adds a share as a number of the user's keys, or as null if it is not of all of those. */
  static ObjectNode keys(Basis basis, double share, String field, ObjectNode json) {
    return basis.kind() == Basis.Kind.KEYS
        ? json.put(field, Math.round(share * (double) basis.keys()))
        : json.putNull(field);
  }

  static ObjectNode share(Basis basis, Share share, ObjectNode json) {
    json.put("name", share.node().name())
        .put("weight", share.node().weight())
        .put("share", share.share())
        .put("fair", share.fair());
    share.node().zone().ifPresent(zone -> json.put("zone", zone));
    share.node().displayAddress().ifPresent(address -> json.put("address", address));
    return keys(basis, share.share(), "keys", json);
  }

  static Share fullest(Balance balance) {
    return Collections.max(balance.nodes(), comparingDouble(Share::toFair));
  }

  static Share emptiest(Balance balance) {
    return Collections.min(balance.nodes(), comparingDouble(Share::toFair));
  }

  /** Returns a sentence on how much of an imbalance may be chance, or nothing if none can be. */
  static Optional<String> chance(Balance balance) {
    return Optional.of(balance.peakByChance())
        .filter(peak -> peak > 1)
        .map(
            peak ->
                "With this many keys, chance alone explains a fullest node of up to about "
                    + ratio(peak)
                    + ".");
  }
}
