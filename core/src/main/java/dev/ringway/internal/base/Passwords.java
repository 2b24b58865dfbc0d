package dev.ringway.internal.base;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Masks the passwords in an address. Where it cannot tell where one ends, it masks too much. */
public final class Passwords {
  private static final String MASK = "***";
  private static final Pattern SECRET_PARAMETER =
      Pattern.compile("(?i)(pass|pwd|secret|token|auth|credential)\\w{0,20}\\h{0,8}=");

  private static final Pattern SCHEME = Pattern.compile("[^/@]*://");
  private static final Pattern JDBC_PARAMETERS = Pattern.compile("jdbc:[^@?;(]*[?;(][^@]*");

  private Passwords() {}

  /** Returns the address without its user information's secret, and cut at a secret parameter. */
  public static String hide(String address) {
    Matcher parameter = SECRET_PARAMETER.matcher(address);
    int end = parameter.find() ? parameter.end() : address.length();
    String tail = end < address.length() ? MASK : "";
    Matcher scheme = SCHEME.matcher(address).region(0, end);
    int start = scheme.lookingAt() ? scheme.end() : 0;
    int at = address.lastIndexOf('@');
    boolean atInParameter = at >= end && JDBC_PARAMETERS.matcher(address).region(0, end).matches();
    if (at < start || atInParameter) {
      return address.substring(0, end) + tail;
    }
    int colon = address.indexOf(':', start);
    int secret = Math.min(end, colon >= 0 && colon < at ? colon + 1 : start);
    return address.substring(0, secret)
        + MASK
        + (at < end ? address.substring(at, end) + tail : "");
  }
}
