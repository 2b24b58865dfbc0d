/** JMH benchmarks of placement, and the tables and chart made from them. */
@NullMarked
package dev.ringway.benchmarks.placement;

import org.jspecify.annotations.NullMarked;
