/** Presents the results of analysis: as tables, as JSON, and as one self-contained page. */
@NullMarked
package dev.ringway.cli.report;

import org.jspecify.annotations.NullMarked;
