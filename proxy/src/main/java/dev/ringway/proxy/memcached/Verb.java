package dev.ringway.proxy.memcached;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The commands, and the lines of each that a server answers with exactly one reply. */
enum Verb {
  GET(Family.RETRIEVAL),
  SET(Family.STORAGE),
  GETS(Family.RETRIEVAL),
  DELETE(Family.UPDATE),
  MG(Family.META),
  MS(Family.META),
  ADD(Family.STORAGE),
  INCR(Family.UPDATE),
  DECR(Family.UPDATE),
  CAS(Family.STORAGE),
  TOUCH(Family.UPDATE),
  REPLACE(Family.STORAGE),
  APPEND(Family.STORAGE),
  PREPEND(Family.STORAGE),
  GAT(Family.RETRIEVAL),
  GATS(Family.RETRIEVAL),
  MD(Family.META),
  MA(Family.META),
  ME(Family.META),
  MN(Family.KEYLESS),
  VERSION(Family.KEYLESS),
  QUIT(Family.KEYLESS),
  STATS(Family.WHOLE_SERVER),
  FLUSH_ALL(Family.WHOLE_SERVER),
  VERBOSITY(Family.WHOLE_SERVER),
  UNKNOWN(Family.KEYLESS);

  enum Family {
    RETRIEVAL,
    STORAGE,
    UPDATE,
    META,
    KEYLESS,
    WHOLE_SERVER
  }

  /** A server may hang up on a longer line that reaches it in pieces. */
  static final int MAX_SERVER_LINE = 1024;

  static final String BAD_FORMAT = "CLIENT_ERROR bad command line format";

  private static final int MAX_KEY_BYTES = 250;
  private static final int MAX_META_WORDS = 19;
  private static final long MAX_CLIENT_FLAGS = 0xFFFF_FFFFL;
  private static final Verb[] ALL = values();

  private final Family family;

  @SuppressWarnings("ImmutableEnumChecker")
  private final byte[] word = name().toLowerCase(Locale.ROOT).getBytes(ISO_8859_1);

  Verb(Family family) {
    this.family = family;
  }

  static Verb of(Request request) {
    for (Verb verb : ALL) {
      if (request.is(0, verb.word)) {
        return verb;
      }
    }
    return UNKNOWN;
  }

  Family family() {
    return family;
  }

  /** Returns which word is the first key. */
  int firstKey() {
    return this == GAT || this == GATS ? 2 : 1;
  }

  /** Returns which word gives the length of the value after the line, or 0 if none follows. */
  int lengthWord() {
    return family == Family.STORAGE ? 4 : this == MS ? 2 : 0;
  }

  /** Returns whether the last of so many words can be {@code noreply}, rather than a key. */
  boolean mayBeSilenced(int words) {
    return family == Family.WHOLE_SERVER
        || ((family == Family.STORAGE || family == Family.UPDATE) && words > 2);
  }

  /** Returns the line with which a request is refused, or null if it may go on. */
  @Nullable String refusal(Request request) {
    if (this == UNKNOWN) {
      return "ERROR";
    }
    if (family == Family.WHOLE_SERVER) {
      return "SERVER_ERROR the proxy does not serve " + request.text(0) + ": ask each server";
    }
    if (family == Family.KEYLESS) {
      return null;
    }
    if (!hasItsWords(request.count())) {
      return "ERROR";
    }
    boolean fits = family == Family.RETRIEVAL || request.lineLength() <= MAX_SERVER_LINE;
    return fits && request.plain() && keysFit(request) ? badArgument(request) : BAD_FORMAT;
  }

  private boolean hasItsWords(int count) {
    return switch (family) {
      case STORAGE -> count == (this == CAS ? 6 : 5);
      case UPDATE -> count == 3 || (this == DELETE && count == 2);
      default -> count > firstKey();
    };
  }

  private boolean keysFit(Request request) {
    int end = family == Family.RETRIEVAL ? request.count() : 2;
    for (int key = firstKey(); key < end; key++) {
      if (request.size(key) > MAX_KEY_BYTES) {
        return false;
      }
    }
    return true;
  }

  private @Nullable String badArgument(Request request) {
    return switch (this) {
      case SET, ADD, REPLACE, APPEND, PREPEND, CAS -> storable(request) ? null : BAD_FORMAT;
      case DELETE -> request.count() == 2 || request.number(2) == 0 ? null : BAD_FORMAT;
      case INCR, DECR ->
          isUnsigned(request, 2) ? null : "CLIENT_ERROR invalid numeric delta argument";
      case TOUCH, GAT, GATS ->
          isTime(request, this == TOUCH ? 2 : 1) ? null : "CLIENT_ERROR invalid exptime argument";
      case MG, MS, MD, MA, ME ->
          request.count() <= MAX_META_WORDS ? null : "CLIENT_ERROR options flags too long";
      default -> null;
    };
  }

  private boolean storable(Request request) {
    long flags = request.number(2);
    return flags >= 0
        && flags <= MAX_CLIENT_FLAGS
        && isTime(request, 3)
        && (this != CAS || isUnsigned(request, 5));
  }

  private static boolean isTime(Request request, int word) {
    int from = request.offset(word);
    int sign = request.bytes()[from] == '-' ? 1 : 0;
    return Words.number(request.bytes(), from + sign, from + request.size(word)) >= 0;
  }

  private static boolean isUnsigned(Request request, int word) {
    if (request.number(word) >= 0) {
      return true;
    }
    String digits = request.text(word);
    return digits.matches("\\d{19}")
        || (digits.matches("\\d{20}") && digits.compareTo(Long.toUnsignedString(-1)) <= 0);
  }
}
