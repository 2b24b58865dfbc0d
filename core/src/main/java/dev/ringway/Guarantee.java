package dev.ringway;

/** Something that a {@link Strategy} promises of all its placements. */
public enum Guarantee {
  /** The order in which nodes are listed makes no difference. */
  ORDER_INDEPENDENT,
  /** A placement follows from its nodes alone, whatever changes led to them. */
  HISTORY_INDEPENDENT,
  /** A change moves no key between two nodes that it leaves unchanged and in the same order. */
  MINIMAL_MOVEMENT,
  /** Nodes may have weights, and their shares follow them. */
  WEIGHTED,
  /** Any node can be removed, not only the last. */
  REMOVES_ANY_NODE,
  /** A lookup takes the same expected time however many nodes there are. */
  CONSTANT_TIME
}
