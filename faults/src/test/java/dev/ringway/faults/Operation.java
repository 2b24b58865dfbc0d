package dev.ringway.faults;

/**
 * One operation on one key. Times are from the system's monotonic clock, which processes share.
 *
 * @param value what was written or read; {@link #ABSENT} for a delete, or a read that found nothing
 * @param end {@link #UNKNOWN} for a write that failed or never returned, and may have happened
 */
public record Operation(String key, boolean write, String value, long start, long end) {
  public static final String ABSENT = "-";
  public static final long UNKNOWN = Long.MAX_VALUE;
}
