package dev.ringway.analysis;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.ringway.Movement;
import dev.ringway.Node;
import dev.ringway.Placement;
import dev.ringway.Strategy;
import java.util.List;
import java.util.Locale;
import java.util.LongSummaryStatistics;
import java.util.stream.IntStream;

/** Prints the table of docs/analysis.md: the keys 0 to 9999999 on the nodes 0 to 99, by MD5. */
public final class TenMillionKeys {
  private static final Keys KEYS =
      visitor -> {
        for (int key = 0; key < 10_000_000; key++) {
          byte[] bytes = Integer.toString(key).getBytes(US_ASCII);
          visitor.visit(bytes, 0, bytes.length);
        }
      };

  private TenMillionKeys() {}

  /** Prints the table. */
  public static void main(String[] arguments) {
    List<Node> nodes = IntStream.range(0, 100).mapToObj(i -> Node.of("" + i)).toList();
    Strategy ring = Strategy.ring().withHash("md5");

    Placement modulo = Strategy.modulo().withHash("md5").place(nodes);
    Plan growth = Plan.of(Movement.between(modulo, modulo.with(Node.of("100"))), KEYS);
    print("mod 100", growth.before());

    print(
        "ring, 1 point, labelled `NAME`",
        ring.withPoints(1).withLabels((name, index) -> name),
        nodes);

    // A shared point goes to the smaller name. This row gives it to the later node, so node i
    // takes the name 999 - i, and its labels are made from i.
    print(
        "ring, 100 points, labelled `NAMEINDEX`",
        ring.withPoints(100)
            .withLabels((name, index) -> (999 - Integer.parseInt(name)) + "" + index),
        IntStream.range(0, 100).mapToObj(i -> Node.of("" + (999 - i))).toList());

    print("ring, 100 points, labelled `NAME#INDEX`", ring.withPoints(100), nodes);
    print("ring, 160 points, labelled `NAME#INDEX`", ring, nodes);
    System.out.printf(
        Locale.ROOT,
        "Going from mod 100 to mod 101 moves %.2f%% of the keys.%n",
        100 * growth.moved());
  }

  private static void print(String method, Strategy strategy, List<Node> nodes) {
    print(method, Balance.of(strategy.place(nodes), KEYS));
  }

  private static void print(String method, Balance balance) {
    LongSummaryStatistics keys =
        balance.nodes().stream().mapToLong(Balance.Share::keys).summaryStatistics();
    System.out.printf(Locale.ROOT, "| %s | %,d | %,d |%n", method, keys.getMax(), keys.getMin());
  }
}
