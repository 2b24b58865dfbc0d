package dev.ringway.proxy.net;

/** Takes one reply from a shard, perhaps in pieces, or a failure in its place. */
public interface Receiver {
  /** Discards the reply. */
  Receiver NOBODY =
      new Receiver() {
        @Override
        public void accept(byte[] bytes, int from, int length, boolean last) {}

        @Override
        public void fail(String problem) {}
      };

  /** Takes the next piece. The array is reused afterwards. */
  void accept(byte[] bytes, int from, int length, boolean last);

  void fail(String problem);
}
