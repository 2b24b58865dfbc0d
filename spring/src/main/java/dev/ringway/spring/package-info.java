/**
 * A Spring Cloud load balancer, set up by the properties under {@code ringway.loadbalancer} or by a
 * {@link dev.ringway.spring.RequestKey}.
 */
@NullMarked
package dev.ringway.spring;

import org.jspecify.annotations.NullMarked;
