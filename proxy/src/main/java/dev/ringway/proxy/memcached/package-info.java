/**
 * memcached's text protocol, for fixed pools. It knows no socket. Not API.
 *
 * <p>Clients share their connections to a server, so each command sent must bring exactly one
 * reply, or every later reply would reach the wrong client. memcached breaks that rule in three
 * ways, and each is dealt with before anything is sent:
 *
 * <ul>
 *   <li>After a bad storage line it reads the value as further commands. {@code Verb} lets through
 *       only lines that it will accept.
 *   <li>{@code noreply} brings no reply. The word is blanked out, and the reply dropped here.
 *   <li>A quiet meta command may bring none. It goes between two {@code mn} commands, and {@code
 *       ReplyFramer} takes all from one {@code MN} to the next as one reply.
 * </ul>
 */
@NullMarked
package dev.ringway.proxy.memcached;

import org.jspecify.annotations.NullMarked;
