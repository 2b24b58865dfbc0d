/**
 * The Dubbo load balancer {@code ringway}. Start at {@link dev.ringway.dubbo.RingwayLoadBalance}.
 */
@NullMarked
package dev.ringway.dubbo;

import org.jspecify.annotations.NullMarked;
