/** The registry behind zk:// locations. Not API. */
@NullMarked
package dev.ringway.zookeeper;

import org.jspecify.annotations.NullMarked;
