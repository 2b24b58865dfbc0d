/**
 * The gRPC load balancing policy {@code ringway}. Start at {@link
 * dev.ringway.grpc.RingwayLoadBalancerProvider}.
 */
@NullMarked
package dev.ringway.grpc;

import org.jspecify.annotations.NullMarked;
