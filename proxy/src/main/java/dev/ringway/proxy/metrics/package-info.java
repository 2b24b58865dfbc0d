/** Counters, and the port that serves them. Not API. */
@NullMarked
package dev.ringway.proxy.metrics;

import org.jspecify.annotations.NullMarked;
