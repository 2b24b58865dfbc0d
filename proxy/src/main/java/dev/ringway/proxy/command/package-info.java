/** The table of commands, and where their keys are. Not API. */
@NullMarked
package dev.ringway.proxy.command;

import org.jspecify.annotations.NullMarked;
