package dev.ringway;

/** Names the points of a ring: a point lies at the hash of its label's UTF-8 bytes. */
@FunctionalInterface
public interface PointLabels {
  /**
   * {@return the label of one point} The default is {@code NAME#INDEX}. Labels that are equal make
   * one shared point, which goes to the smaller name.
   *
   * @param name the node's name
   * @param index which of the node's points, from 0
   */
  String label(String name, int index);
}
