package dev.ringway.reference;

import java.util.Map;
import java.util.TreeMap;

/** A ring as a sorted map. */
final class NaiveRing {
  final TreeMap<Long, String> points = new TreeMap<>();

  String owner(long position) {
    Map.Entry<Long, String> next = points.ceilingEntry(position);
    return (next == null ? points.firstEntry() : next).getValue();
  }
}
