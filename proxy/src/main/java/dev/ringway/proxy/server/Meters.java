package dev.ringway.proxy.server;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.LongConsumer;

/** What all lanes count. Thread-safe. */
final class Meters {
  final AtomicInteger clients = new AtomicInteger();
  final AtomicLong accepted = new AtomicLong();
  final LongAdder commands = new LongAdder();
  final LongAdder errors = new LongAdder();
  final LongAdder evictions = new LongAdder();
  final LongAdder pulledKeys = new LongAdder();
  final LongAdder bufferedBytes = new LongAdder();
  final Set<Upstream> upstreams = ConcurrentHashMap.newKeySet();

  /** Takes the nanoseconds of a sample of the round trips to shards. */
  volatile LongConsumer roundTrips = nanos -> {};

  volatile boolean draining;
}
