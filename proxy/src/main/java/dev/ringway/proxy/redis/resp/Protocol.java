package dev.ringway.proxy.redis.resp;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.util.List;

/** The values that RESP2 and RESP3 write differently. */
public enum Protocol {
  RESP2,
  RESP3;

  public byte[] nil() {
    return (this == RESP2 ? "$-1\r\n" : "_\r\n").getBytes(US_ASCII);
  }

  public byte[] nilArray() {
    return (this == RESP2 ? "*-1\r\n" : "_\r\n").getBytes(US_ASCII);
  }

  /** Returns a map of encoded keys and values in turn. */
  public byte[] map(List<byte[]> pairs) {
    return this == RESP2 ? Resp.array(pairs) : Resp.aggregate('%', pairs.size() / 2, pairs);
  }

  /** Returns what a subscriber is told. */
  public byte[] push(List<byte[]> values) {
    return Resp.aggregate(this == RESP2 ? '*' : '>', values.size(), values);
  }

  /** Returns text that is meant for people. */
  public byte[] text(String text) {
    if (this == RESP2) {
      return Resp.bulk(text);
    }
    byte[] verbatim = Resp.bulk("txt:" + text);
    verbatim[0] = '=';
    return verbatim;
  }
}
