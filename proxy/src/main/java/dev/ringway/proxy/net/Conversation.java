package dev.ringway.proxy.net;

/** A protocol's side of one client's connection. */
public interface Conversation {
  /**
   * Takes whole requests while the client is {@link ClientConnection#ready}, and returns where the
   * first one starts that was not taken. That one is offered again, perhaps at another place.
   */
  int take(byte[] bytes, int start, int end) throws MalformedException;

  boolean loggedIn();

  /** Returns the reply that tells a client of a problem. */
  byte[] error(String problem);

  /** No more requests will come, so one that could wait for ever must give up. */
  void inputEnded();

  /** The client has gone. This is called once, and never in the middle of a request. */
  void closed();
}
