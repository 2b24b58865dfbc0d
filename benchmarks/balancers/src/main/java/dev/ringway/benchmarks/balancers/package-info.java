/** JMH benchmarks of one pick. */
@NullMarked
package dev.ringway.benchmarks.balancers;

import org.jspecify.annotations.NullMarked;
