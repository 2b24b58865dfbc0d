package dev.ringway;

import dev.ringway.internal.base.Passwords;
import java.math.BigDecimal;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A name, a weight, and perhaps an address and a zone. Only name and weight decide which keys a
 * node owns, so it can change its address or its zone and keep them. Immutable.
 */
public final class Node {
  private static final int MAX_TEXT_LENGTH = 1024;
  private static final double MIN_WEIGHT = 1e-9;
  private static final double MAX_WEIGHT = 1e12;

  private final String name;
  private final double weight;
  private final boolean weightStated;
  private final @Nullable String address;
  private final @Nullable String zone;

  private Node(
      String name,
      double weight,
      boolean weightStated,
      @Nullable String address,
      @Nullable String zone) {
    checkText("name", Objects.requireNonNull(name, "name"));
    if (!(weight >= MIN_WEIGHT && weight <= MAX_WEIGHT)) {
      throw new IllegalArgumentException(
          "node '%s' has weight %s; a weight must be greater than zero (from 1e-9 to 1e12)"
              .formatted(Passwords.hide(name), text(weight)));
    }
    if (address != null && address.isBlank()) {
      throw new IllegalArgumentException("node '" + name + "' has a blank address");
    }
    if (zone != null) {
      checkText("zone", zone);
    }
    this.name = name;
    this.weight = weight;
    this.weightStated = weightStated;
    this.address = address;
    this.zone = zone;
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
    return new Node(name, 1, false, null, null);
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
    return new Node(name, weight, true, null, null);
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

  /** {@return the zone, if the node has one} */
  public Optional<String> zone() {
    return Optional.ofNullable(zone);
  }

  /**
   * {@return this node with another weight}
   *
   * @param weight from 10<sup>-9</sup> to 10<sup>12</sup>
   */
  public Node withWeight(double weight) {
    return new Node(name, weight, true, address, zone);
  }

  /**
   * {@return this node with another address}
   *
   * @param address where the node is reached, or null for none
   */
  public Node withAddress(@Nullable String address) {
    return new Node(name, weight, weightStated, address, zone);
  }

  /**
   * {@return this node in another zone} A zone is a set of nodes that may fail together, such as a
   * rack or a data center. {@link Placement#replicas(String, int)} spreads a key's copies over
   * them.
   *
   * @param zone not blank, at most 1,024 characters, with no control character and no URL's
   *     password; or null for none
   * @throws IllegalArgumentException if the zone is not valid
   */
  public Node withZone(@Nullable String zone) {
    return new Node(name, weight, weightStated, address, zone);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Node that
        && name.equals(that.name)
        && weight == that.weight
        && Objects.equals(address, that.address)
        && Objects.equals(zone, that.zone);
  }

  @Override
  public int hashCode() {
    return 31 * name.hashCode() + Double.hashCode(weight);
  }

  /** Returns the name, with the masked address, the weight and the zone where there are any. */
  @Override
  public String toString() {
    return name
        + displayAddress().map(shown -> "=" + shown).orElse("")
        + (weight == 1 ? "" : " (weight " + text(weight) + ")")
        + (zone == null ? "" : " in " + zone);
  }

  private static void checkText(String what, String text) {
    if (text.isBlank()) {
      throw new IllegalArgumentException("a node's " + what + " must not be blank");
    }
    if (text.length() > MAX_TEXT_LENGTH) {
      throw new IllegalArgumentException(
          "a node's %s has %d characters; the limit is %d"
              .formatted(what, text.length(), MAX_TEXT_LENGTH));
    }
    // Names and zones are printed everywhere, so an address given as one must not bring its
    // password.
    if ((text.contains("://") || text.contains("jdbc:")) && !Passwords.hide(text).equals(text)) {
      throw new IllegalArgumentException(
          "a node's %s must not hold a password; give '%s' as its address"
              .formatted(what, Passwords.hide(text)));
    }
    for (int i = 0; i < text.length(); ) {
      int c = text.codePointAt(i);
      // Half a surrogate pair has no UTF-8 form, so two such names could hash alike.
      if (Character.isISOControl(c) || Character.getType(c) == Character.SURROGATE) {
        throw new IllegalArgumentException(
            "a node's %s must not hold the character U+%04X".formatted(what, c));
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
