package dev.ringway.store.spi;

import java.util.Optional;

/**
 * What a shard says of itself.
 *
 * @param kind keys move only between shards of one kind
 * @param identity equal for two addresses of the same storage
 * @param marker whose shard it is, if anyone's
 * @param exists false while there is nothing to list, because no claim has set it up
 * @param freeBytes how much more it can take
 */
public record Inspection(
    String kind, String identity, Optional<Marker> marker, boolean exists, long freeBytes) {}
