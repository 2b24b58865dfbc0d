package dev.ringway;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** A strategy with random nodes, keys and changes that suit it, all drawn from one seed. */
final class Scenario {
  /** A prime, for Maglev, and small enough for the naive references. */
  static final int SLOTS = 1009;

  private static final List<String> NAME_FORMS =
      List.of("10.0.0.%d:11211", "cache-%d:6379", "%d", "节点#%d", "😀%d", "ｎ%d", "a b%d");
  private static final int[] KEY_CHARACTERS = "abcxyz0123456789:{}{} \né一😀".codePoints().toArray();

  final Strategy strategy;
  final Random random;
  final List<Node> nodes = new ArrayList<>();
  private final boolean weighted;
  private int made;

  Scenario(String name, long seed) {
    Strategy named = Strategy.named(name);
    this.strategy = named.settings().containsKey("slots") ? named.withSlots(SLOTS) : named;
    this.random = new Random(seed);
    this.weighted = gives(Guarantee.WEIGHTED) && random.nextInt(3) > 0;
    for (int left = 1 + random.nextInt(12); left > 0; left--) {
      nodes.add(newNode());
    }
  }

  boolean gives(Guarantee guarantee) {
    return strategy.guarantees().contains(guarantee);
  }

  Placement place() {
    return strategy.place(nodes);
  }

  Node newNode() {
    made += 1 + random.nextInt(50);
    String name = pick(NAME_FORMS).formatted(made);
    return weighted ? Node.of(name, newWeight()) : Node.of(name);
  }

  double newWeight() {
    return Samples.NATIVE.contains(strategy.name()) && random.nextBoolean()
        ? random.nextDouble(0.05, 4)
        : random.nextInt(1, 5);
  }

  /** Returns the nodes after an addition, a removal or a new weight. */
  List<Node> changed(List<Node> before) {
    List<Node> after = new ArrayList<>(before);
    int index = random.nextInt(after.size());
    int kind = random.nextInt(3);
    if (kind == 0 && after.size() > 1) {
      after.remove(gives(Guarantee.REMOVES_ANY_NODE) ? index : after.size() - 1);
    } else if (kind == 1 && weighted) {
      after.set(index, after.get(index).withWeight(newWeight()));
    } else {
      after.add(newNode());
    }
    return after;
  }

  /** Returns keys of many lengths, half of them ASCII, some with braces, a few empty. */
  List<String> keys(int count) {
    List<String> keys = new ArrayList<>();
    while (keys.size() < count) {
      int length = random.nextInt(random.nextInt(20) == 0 ? 1500 : 40);
      int alphabet = KEY_CHARACTERS.length - (random.nextBoolean() ? 3 : 0);
      int[] text = random.ints(length, 0, alphabet).map(i -> KEY_CHARACTERS[i]).toArray();
      keys.add(new String(text, 0, length));
    }
    return keys;
  }

  <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
