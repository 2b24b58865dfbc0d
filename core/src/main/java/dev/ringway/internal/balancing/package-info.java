/**
 * What the gRPC, Spring and Dubbo balancers share. Not API.
 *
 * <p>A framework owns the list of servers and knows their health, so a {@link dev.ringway.Router},
 * which owns both, does not fit. Here {@link ServerSets} turns each list into a {@link ServerSet},
 * which picks by a {@link Policy}, and {@link OpenCalls} counts the load.
 */
package dev.ringway.internal.balancing;
