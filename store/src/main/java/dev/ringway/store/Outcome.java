package dev.ringway.store;

import dev.ringway.Placement;
import java.util.List;

/**
 * What a change did, or for a dry run what it would do.
 *
 * @param before the placement that keys left
 * @param after the placement that they now follow
 * @param movedKeys how many this run moved, not counting those that members fetched ahead of it
 * @param warnings what deserved care
 */
public record Outcome(Placement before, Placement after, long movedKeys, List<String> warnings) {
  /** Copies the warnings. */
  public Outcome {
    warnings = List.copyOf(warnings);
  }
}
