/**
 * The request path. Not API.
 *
 * <pre>
 * socket -> Client -> Dispatcher -> Gate --------------> Upstream -> shard
 *            frames    by the table  holds, or has the    one shared, pipelined
 *                                    Puller fetch keys    connection
 * socket &lt;- Outbox &lt;--------------- Reply &lt;------------- Upstream &lt;- shard
 *            in request order
 * </pre>
 *
 * <p>All of that belongs to one {@code Lane}, and runs on its one thread without locks. A request
 * is either sent whole or stays unread in its client's buffer, and nothing behind it is looked at
 * until it has gone. That keeps a client's commands in order through any change, and means that
 * none is ever sent twice.
 */
@NullMarked
package dev.ringway.proxy.server;

import org.jspecify.annotations.NullMarked;
