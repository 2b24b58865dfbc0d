package dev.ringway.store;

/**
 * How far a change has come.
 *
 * @param step the present step
 * @param movedKeys how many keys this run has moved in batches, or copied in its latest attempt
 * @param expectedKeys how many it had to move when it counted them, or 0 before that. Where keys
 *     are copied, it is an estimate.
 */
public record Progress(Step step, long movedKeys, long expectedKeys) {}
