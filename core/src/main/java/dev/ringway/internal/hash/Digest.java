package dev.ringway.internal.hash;

import java.nio.ByteBuffer;
import java.security.DigestException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;

/** One thread's message digest and its output buffer, reused so that hashing allocates nothing. */
public final class Digest {
  private static final ThreadLocal<Digest> MD5 = ThreadLocal.withInitial(() -> new Digest("MD5"));
  private static final ThreadLocal<Digest> SHA1 =
      ThreadLocal.withInitial(() -> new Digest("SHA-1"));

  private final MessageDigest digest;
  private final byte[] output;
  private final ByteBuffer words;

  private Digest(String algorithm) {
    try {
      this.digest = MessageDigest.getInstance(algorithm);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("this Java runtime has no " + algorithm, e);
    }
    this.output = new byte[digest.getDigestLength()];
    this.words = ByteBuffer.wrap(output);
  }

  public static Digest md5() {
    return MD5.get();
  }

  public static Digest sha1() {
    return SHA1.get();
  }

  /** Digests the input, and returns the first four bytes, big-endian. */
  public int firstWord(byte[] bytes, int offset, int length) {
    digest(bytes, offset, length);
    return word(0);
  }

  /** Returns a big-endian word of the latest digest. */
  public int word(int index) {
    return words.getInt(index * Integer.BYTES);
  }

  /** Digests the input. */
  public void digest(byte[] bytes, int offset, int length) {
    digest.update(bytes, offset, length);
    try {
      digest.digest(output, 0, output.length);
    } catch (DigestException e) {
      throw new IllegalStateException("a digest outgrew its stated length", e);
    }
  }
}
