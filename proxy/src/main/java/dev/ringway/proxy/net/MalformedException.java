package dev.ringway.proxy.net;

/** The bytes break the protocol, or are past a limit. The connection cannot go on. */
public final class MalformedException extends Exception {
  private static final long serialVersionUID = 1;

  public MalformedException(String message) {
    super(message, null, false, false);
  }
}
