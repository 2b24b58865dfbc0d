package dev.ringway.cli.output;

import dev.ringway.Node;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Masks passwords in whatever might be an address, however badly it was typed. */
public final class Secrets {
  private static final Pattern WORD = Pattern.compile("\\S+");

  private Secrets() {}

  /** Returns one argument or field, masked if it might hold a password. */
  public static String hide(String text) {
    int colon = text.indexOf(':');
    boolean userInformation = colon >= 0 && colon < text.lastIndexOf('@');
    boolean parameter = text.indexOf('=') >= 0;
    return userInformation || parameter
        ? Node.of("node").withAddress(text).displayAddress().orElseThrow()
        : text;
  }

  /** Returns a message with each of its words masked by {@link #hide}. */
  static String hideInText(String message) {
    return WORD.matcher(message)
        .replaceAll(word -> Matcher.quoteReplacement(hideWord(word.group())));
  }

  /** Masking a word twice would swallow the punctuation after it. */
  private static String hideWord(String word) {
    return word.matches(".*=\\*\\*\\*\\p{Punct}*") && !word.contains("@") ? word : hide(word);
  }
}
