package dev.ringway.proxy.net;

/** Serves the clients of one lane. */
@FunctionalInterface
public interface ClientProtocol {
  /** Returns what reads a new client's requests. It must not use the client yet. */
  Conversation open(ClientConnection client);
}
