package dev.ringway.faults;

import dev.ringway.store.Progress;
import dev.ringway.store.Step;
import java.util.function.Consumer;

/** A moment of a published change, as its rebalancer's progress shows it. */
public enum Moment {
  CHECK,
  /** The first batch of keys has been copied or pulled. */
  MOVE,
  /** Operations are held: for the switch, or before pulling begins. */
  PREPARE,
  /** Operations have just gone to the new owners, and the old copies are all still there. */
  REROUTED,
  FINISH,
  NEVER;

  /** Returns a listener to progress, which runs the action once at this moment. */
  public Consumer<Progress> then(Runnable action) {
    return new Consumer<>() {
      private boolean prepared;
      private boolean done;

      @Override
      public synchronized void accept(Progress progress) {
        prepared |= progress.step() == Step.PREPARE;
        if (!done && isReached(progress, prepared)) {
          done = true;
          action.run();
        }
      }
    };
  }

  /** Keys are counted just before a change is published. */
  private boolean isReached(Progress progress, boolean prepared) {
    if (this == CHECK) {
      return progress.step() == Step.CHECK && progress.expectedKeys() > 0;
    }
    if (this == MOVE || this == REROUTED) {
      return progress.step() == Step.MOVE && (this == MOVE ? progress.movedKeys() > 0 : prepared);
    }
    return progress.step().name().equals(name());
  }
}
