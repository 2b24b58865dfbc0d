/** The table of commands, and where their keys are. Not API. */
@NullMarked
package dev.ringway.proxy.redis.command;

import org.jspecify.annotations.NullMarked;
