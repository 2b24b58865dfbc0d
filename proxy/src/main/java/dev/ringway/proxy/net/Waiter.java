package dev.ringway.proxy.net;

/** Work that can be put off. It goes on, in a later turn, once each suspension has been resumed. */
public interface Waiter {
  void suspend();

  void resume();
}
