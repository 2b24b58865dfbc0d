/**
 * Makes a cluster of Redis shards look like one Redis: see {@link dev.ringway.proxy.Proxy}.
 *
 * <p>The packages below this one are not API. Each depends only on those after it: {@code redis} or
 * {@code memcached}, {@code route}, {@code net}, {@code metrics}. A request takes this path:
 *
 * <pre>
 * socket -&gt; ClientConnection -&gt; Dispatcher -&gt; Admission -----&gt; ShardConnection -&gt; shard
 *           reads               by the table  holds it during  shared and pipelined
 *                                             a switch
 * socket &lt;- Outbox &lt;----------- Reply &lt;----------------------- ShardConnection &lt;- shard
 *           in request order
 * </pre>
 *
 * <p>All of that belongs to one {@code Lane}, and runs on its one thread without locks. A request
 * is either taken whole or stays unread in its client's buffer, and nothing behind it is looked at
 * until it has gone. That keeps a client's commands in order through any change, and means that
 * none is ever sent twice.
 */
@NullMarked
package dev.ringway.proxy;

import org.jspecify.annotations.NullMarked;
