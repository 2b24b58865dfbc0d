package dev.ringway.proxy.net;

/** Finds where a shard's replies end as their bytes go by. */
public interface ReplyScanner {
  /** Takes in more bytes, and returns the index just after the reply, or -1 if it goes on. */
  int scan(byte[] bytes, int from, int end) throws MalformedException;
}
