/**
 * Measures a placement before anyone relies on it: {@link dev.ringway.analysis.Analysis} for one
 * placement, {@link dev.ringway.analysis.Plan} for a change, and {@link
 * dev.ringway.analysis.Comparison} for a choice of strategy. Results are immutable and the same on
 * every run, and each tells its {@link dev.ringway.analysis.Basis}.
 */
@NullMarked
package dev.ringway.analysis;

import org.jspecify.annotations.NullMarked;
