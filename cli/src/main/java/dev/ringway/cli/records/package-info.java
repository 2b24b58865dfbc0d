/** Reads and writes records, and loads them into a store. */
@NullMarked
package dev.ringway.cli.records;

import org.jspecify.annotations.NullMarked;
