package dev.ringway.cli.nodes;

import java.io.File;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** Finds the file in the working folder that a mistyped word was meant to name. */
final class SimilarFile {
  /** Shorter words, such as {@code a} or {@code db1}, are one slip away from too much. */
  private static final int SHORTEST = 4;

  private SimilarFile() {}

  static Optional<String> to(String word) {
    String[] names = new File(".").list();
    return names == null
        ? Optional.empty()
        : Arrays.stream(names)
            .filter(name -> resembles(word, name) && new File(name).isFile())
            .sorted()
            .findFirst();
  }

  /** Returns whether the word is the name, or the name less its ending, give or take one slip. */
  static boolean resembles(String word, String name) {
    String typed = word.toLowerCase(Locale.ROOT);
    String whole = name.toLowerCase(Locale.ROOT);
    String stem = whole.replaceFirst("\\.[^.]*$", "");
    return typed.length() >= SHORTEST && (oneSlip(typed, whole) || oneSlip(typed, stem));
  }

  /** A slip is one character added, dropped or changed, or two neighbours swapped. */
  private static boolean oneSlip(String a, String b) {
    int same = Arrays.mismatch(a.toCharArray(), b.toCharArray());
    if (same < 0) {
      return true;
    }
    String x = a.substring(same);
    String y = b.substring(same);
    boolean swapped = x.length() > 1 && y.equals("" + x.charAt(1) + x.charAt(0) + x.substring(2));
    return swapped || rest(x).equals(y) || x.equals(rest(y)) || rest(x).equals(rest(y));
  }

  private static String rest(String text) {
    return text.isEmpty() ? text : text.substring(1);
  }
}
