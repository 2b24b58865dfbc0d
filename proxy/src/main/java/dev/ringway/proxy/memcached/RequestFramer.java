package dev.ringway.proxy.memcached;

import dev.ringway.proxy.net.MalformedException;

/** Finds where a client's requests end. It looks at a line once, however the line arrives. */
final class RequestFramer {
  static final int MAX_LINE_BYTES = 4 << 20;
  private static final byte BINARY_MAGIC = (byte) 0x80;

  private final Request request = new Request();
  private final int maxValueBytes;
  private int searched;
  private boolean lineRead;

  RequestFramer(int maxValueBytes) {
    this.maxValueBytes = maxValueBytes;
  }

  /** Returns whether a whole request starts here. It stays the one offered until it is passed. */
  boolean frame(byte[] bytes, int start, int end) throws MalformedException {
    request.lieAt(bytes, start);
    if ((!lineRead && !readLine(bytes, start, end)) || end - start < request.length()) {
      return false;
    }
    int last = start + request.length() - 1;
    if (request.length() > request.lineLength()
        && (bytes[last - 1] != '\r' || bytes[last] != '\n')) {
      throw new MalformedException("bad data chunk");
    }
    return true;
  }

  Request request() {
    return request;
  }

  /** Passes the framed request, and returns its length. */
  int advance() {
    searched = 0;
    lineRead = false;
    request.clear();
    return request.length();
  }

  private boolean readLine(byte[] bytes, int start, int end) throws MalformedException {
    if (bytes[start] == BINARY_MAGIC) {
      throw new MalformedException("the binary protocol is not served: use the text protocol");
    }
    int visible = Math.min(end - start, MAX_LINE_BYTES);
    int lineFeed = Words.lineFeed(bytes, start + searched, start + visible);
    if (lineFeed < 0) {
      if (visible == MAX_LINE_BYTES) {
        throw new MalformedException("a line is longer than " + MAX_LINE_BYTES + " bytes");
      }
      searched = visible;
      return false;
    }
    request.readLine(lineFeed + 1 - start);
    int lengthWord = request.verb().lengthWord();
    if (lengthWord > 0) {
      // Without a length, the value could not be told from the next request.
      long size = request.number(lengthWord);
      if (size < 0) {
        throw new MalformedException("bad command line format");
      }
      if (size > maxValueBytes) {
        throw new MalformedException("a value is larger than " + maxValueBytes + " bytes");
      }
      request.includeValue((int) size);
    }
    lineRead = true;
    return true;
  }
}
