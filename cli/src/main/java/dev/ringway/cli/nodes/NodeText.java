package dev.ringway.cli.nodes;

import static dev.ringway.cli.input.InputException.quote;

import dev.ringway.Node;
import dev.ringway.cli.input.InputException;
import dev.ringway.cli.output.Secrets;
import java.text.Normalizer;
import java.util.List;
import java.util.regex.Pattern;

/** Names, weights and addresses as people type them. */
public final class NodeText {
  private static final int MAX_NUMBER_LENGTH = 64;
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d+([.,]\\d*)?|\\.\\d+)([eE][+-]?\\d+)?");
  private static final Pattern THOUSANDS_COMMA = Pattern.compile("[1-9]\\d{0,2},\\d{3}");
  private static final Pattern SCHEME = Pattern.compile("(?i)[a-z][a-z0-9+.-]*://|jdbc:");

  private NodeText() {}

  /** Parses {@code NAME} or {@code NAME=ADDRESS}, where a backslash may precede a comma. */
  public static Node node(String text) {
    int equals = text.indexOf('=');
    if (equals < 0 || isAddress(text)) {
      return node(text, "", "");
    }
    String address = trim(text.substring(equals + 1));
    if (!isAddress(address)) {
      throw new InputException(
          ("%s is not NAME=ADDRESS: an address starts with redis://, rediss://,"
                  + " redis+sentinel:// or jdbc:"
                  + (isNumber(address) ? ", and a weight goes in a nodes file or --weight" : ""))
              .formatted(quote(text)));
    }
    return node(text.substring(0, equals), "", address.replace("\\,", ","));
  }

  /** Parses a weight, with a decimal point or a decimal comma. */
  public static double weight(String text) {
    String number = normalize(text);
    if (!isNumber(number)) {
      throw new InputException("weight " + quote(text) + " is not a number such as 2 or 0.5");
    }
    if (THOUSANDS_COMMA.matcher(number).matches()) {
      throw ambiguous(number);
    }
    return Double.parseDouble(number.replace(',', '.'));
  }

  /** Returns a node; an empty weight or address is one that was not given. */
  static Node node(String name, String weight, String address) {
    String bare = trim(name);
    if (bare.contains(":") && !Secrets.hide(bare).equals(bare)) {
      throw new InputException(
          quote(bare) + " holds a password, so it cannot be a node's name; write NAME=ADDRESS");
    }
    Node node = trim(weight).isEmpty() ? Node.of(bare) : Node.of(bare, weight(weight));
    return trim(address).isEmpty() ? node : node.withAddress(trim(address));
  }

  /** Parses nodes separated by commas. One comma may end the list. */
  public static List<Node> list(String text) {
    return NodeList.split(text).stream().map(item -> node(trim(item))).toList();
  }

  /** Parses a weight of a system that has no fractions. */
  static int wholeWeight(String text) {
    if (!text.matches("\\d{1,9}")) {
      throw new InputException("weight " + quote(text) + " is not a whole number");
    }
    return Integer.parseInt(text);
  }

  static InputException ambiguous(String number) {
    return new InputException(
        "weight '%s' could be %s or %s; write it without the thousands mark, or with fewer decimals"
            .formatted(
                number, number.replaceAll("[.,]", ""), Double.valueOf(number.replace(',', '.'))));
  }

  static boolean isNumber(String text) {
    return text.length() <= MAX_NUMBER_LENGTH && NUMBER.matcher(normalize(text)).matches();
  }

  /** Returns whether the text starts as an address does. */
  public static boolean isAddress(String text) {
    return SCHEME.matcher(text).lookingAt();
  }

  /** Strips blanks, the no-break kind from web pages too. */
  static String trim(String text) {
    return text.replace('\u00A0', ' ').strip();
  }

  /** Turns full-width digits into plain ones. */
  private static String normalize(String text) {
    return Normalizer.normalize(text, Normalizer.Form.NFKC).strip();
  }
}
