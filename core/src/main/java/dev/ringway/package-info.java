/**
 * Places keys on nodes. A {@link dev.ringway.Strategy} turns {@link dev.ringway.Node}s into a
 * {@link dev.ringway.Placement}; a {@link dev.ringway.Movement} is the difference between two.
 */
@NullMarked
package dev.ringway;

import org.jspecify.annotations.NullMarked;
