package dev.ringway.proxy.net;

/** A count of commands that have been sent, and neither answered nor given up. */
public interface InFlight {
  /** For commands that no change needs to wait for. */
  InFlight UNCOUNTED =
      new InFlight() {
        @Override
        public void enter() {}

        @Override
        public void leave() {}
      };

  void enter();

  void leave();
}
