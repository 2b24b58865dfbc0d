package dev.ringway.proxy.resp;

/** The bytes are not RESP, or are past a limit. The connection cannot go on. */
public final class MalformedException extends Exception {
  private static final long serialVersionUID = 1;

  MalformedException(String message) {
    super(message, null, false, false);
  }
}
