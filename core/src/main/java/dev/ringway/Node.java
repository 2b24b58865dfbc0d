package dev.ringway;

import dev.ringway.internal.base.Passwords;
import java.math.BigDecimal;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A name, a weight and perhaps an address. Only name and weight affect placement, so a node can
 * change its address and keep its keys. Immutable.
 */
public final class Node {
  private static final int MAX_NAME_LENGTH = 1024;
  private static final double MIN_WEIGHT = 1e-9;
  private static final double MAX_WEIGHT = 1e12;

  private final String name;
  private final double weight;
  private final boolean weightStated;
  private final @Nullable String address;

  private Node(String name, double weight, boolean weightStated, @Nullable String address) {
    checkName(name);
    if (!(weight >= MIN_WEIGHT && weight <= MAX_WEIGHT)) {
      throw new IllegalArgumentException(
          "node '%s' has weight %s; a weight must be greater than zero (from 1e-9 to 1e12)"
              .formatted(Passwords.hide(name), text(weight)));
    }
    if (address != null && address.isBlank()) {
      throw new IllegalArgumentException("node '" + name + "' has a blank address");
    }
    this.name = name;
    this.weight = weight;
    this.weightStated = weightStated;
    this.address = address;
  }

  /**
   * Returns a node of weight 1.
   *
   * @param name not blank, at most 1,024 characters, with no control character and no URL's
   *     password
   * @return the node
   * @throws IllegalArgumentException if the name is not valid
   */
  public static Node of(String name) {
    return new Node(name, 1, false, null);
  }

  /**
   * Returns a node whose fair share of the keys is its weight divided by the sum of all weights.
   *
   * @param name not blank, at most 1,024 characters, with no control character and no URL's
   *     password
   * @param weight from 10<sup>-9</sup> to 10<sup>12</sup>
   * @return the node
   * @throws IllegalArgumentException if the name or the weight is not valid
   */
  public static Node of(String name, double weight) {
    return new Node(name, weight, true, null);
  }

  /** {@return the name, which identifies the node within a placement} */
  public String name() {
    return name;
  }

  /** {@return the weight} */
  public double weight() {
    return weight;
  }

  /**
   * {@return whether the weight was given rather than left at 1} Only the {@code spymemcached}
   * strategy, whose peer tells the two apart, looks at this; {@link #equals} does not.
   */
  public boolean weightStated() {
    return weightStated;
  }

  /** {@return the address exactly as it was given, any password included} */
  public Optional<String> address() {
    return Optional.ofNullable(address);
  }

  /** {@return the address with its passwords masked, fit for logs and reports} */
  public Optional<String> displayAddress() {
    return address().map(Passwords::hide);
  }

  /**
   * {@return this node with another weight}
   *
   * @param weight from 10<sup>-9</sup> to 10<sup>12</sup>
   */
  public Node withWeight(double weight) {
    return new Node(name, weight, true, address);
  }

  /**
   * {@return this node with another address}
   *
   * @param address where the node is reached, or null for none
   */
  public Node withAddress(@Nullable String address) {
    return new Node(name, weight, weightStated, address);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Node that
        && name.equals(that.name)
        && weight == that.weight
        && Objects.equals(address, that.address);
  }

  @Override
  public int hashCode() {
    return 31 * name.hashCode() + Double.hashCode(weight);
  }

  /** Returns the name, with the weight and the masked address where there are any. */
  @Override
  public String toString() {
    return name
        + displayAddress().map(shown -> "=" + shown).orElse("")
        + (weight == 1 ? "" : " (weight " + text(weight) + ")");
  }

  private static void checkName(String name) {
    if (Objects.requireNonNull(name, "name").isBlank()) {
      throw new IllegalArgumentException("a node's name must not be blank");
    }
    if (name.length() > MAX_NAME_LENGTH) {
      throw new IllegalArgumentException(
          "a node's name has " + name.length() + " characters; the limit is " + MAX_NAME_LENGTH);
    }
    // Names are printed everywhere, so an address given as a name must not bring its password.
    if ((name.contains("://") || name.contains("jdbc:")) && !Passwords.hide(name).equals(name)) {
      throw new IllegalArgumentException(
          "a node's name must not hold a password; give '"
              + Passwords.hide(name)
              + "' as its address");
    }
    for (int i = 0; i < name.length(); ) {
      int c = name.codePointAt(i);
      // Half a surrogate pair has no UTF-8 form, so two such names could hash alike.
      if (Character.isISOControl(c) || Character.getType(c) == Character.SURROGATE) {
        throw new IllegalArgumentException(
            "a node's name must not hold the character U+%04X".formatted(c));
      }
      i += Character.charCount(c);
    }
  }

  private static String text(double weight) {
    return Math.abs(weight) <= MAX_WEIGHT
        ? BigDecimal.valueOf(weight).stripTrailingZeros().toPlainString()
        : Double.toString(weight);
  }
}
