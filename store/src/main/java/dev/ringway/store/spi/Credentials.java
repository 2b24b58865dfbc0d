package dev.ringway.store.spi;

import dev.ringway.store.StoreException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A user and a password, from an address or from the environment. */
public record Credentials(@Nullable String user, @Nullable String password) {
  private static final Pattern VARIABLE = Pattern.compile("\\$\\{(\\w+)}");

  /**
   * Reads a URL's {@code USER:PASSWORD}, {@code :PASSWORD} or {@code PASSWORD}. A part is either
   * percent-encoded or a reference to a variable.
   */
  public static Credentials ofUserInfo(String userInfo) {
    int colon = userInfo.indexOf(':');
    return new Credentials(
        part(userInfo.substring(0, Math.max(0, colon))), part(userInfo.substring(colon + 1)));
  }

  /** Returns the value that {@code ${NAME}} refers to, or null if the text is no such reference. */
  private static @Nullable String variable(String text) {
    Matcher reference = VARIABLE.matcher(text);
    if (!reference.matches()) {
      return null;
    }
    String value = System.getenv(reference.group(1));
    if (value == null) {
      throw new StoreException(
          "an address refers to the environment variable " + reference.group(1) + ": set it");
    }
    return value;
  }

  /** Fills what is missing from the variables {@code PREFIX_USER} and {@code PREFIX_PASSWORD}. */
  public Credentials orEnvironment(String prefix) {
    return new Credentials(
        user != null ? user : System.getenv(prefix + "_USER"),
        password != null ? password : System.getenv(prefix + "_PASSWORD"));
  }

  /** Returns a message from a server or driver without the password, which some of them quote. */
  public String scrub(@Nullable String message) {
    String text = String.valueOf(message);
    return password == null || password.isEmpty() ? text : text.replace(password, "***");
  }

  @Override
  public String toString() {
    return user + ":***";
  }

  /** Returns what one part of an address stands for, or null if it is empty. */
  public static @Nullable String part(String text) {
    String value = variable(text);
    if (value != null || text.isEmpty()) {
      return value;
    }
    // Unlike a form, a URL's user information has no '+' for a space; and a bare '%' is itself.
    String escaped = text.replace("+", "%2B").replaceAll("%(?!\\p{XDigit}{2})", "%25");
    return URLDecoder.decode(escaped, StandardCharsets.UTF_8);
  }
}
