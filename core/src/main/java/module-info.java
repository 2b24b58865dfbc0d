import org.jspecify.annotations.NullMarked;

/** Places keys on nodes, and tells what a change of nodes moves. Does no I/O, starts no thread. */
@NullMarked
module dev.ringway {
  requires static transitive org.jspecify;
  requires com.dynatrace.hash4j;

  exports dev.ringway;
  exports dev.ringway.analysis;
}
