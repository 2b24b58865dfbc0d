/** End-to-end benchmarks on real servers. Each prints a Markdown table. */
@NullMarked
package dev.ringway.benchmarks.cluster;

import org.jspecify.annotations.NullMarked;
