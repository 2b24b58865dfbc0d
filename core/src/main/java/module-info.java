import org.jspecify.annotations.NullMarked;

/** Places keys on nodes, and tells what a change of nodes moves. Does no I/O, starts no thread. */
@NullMarked
@SuppressWarnings("module") // The balancers are built after this module.
module dev.ringway {
  requires static transitive org.jspecify;
  requires com.dynatrace.hash4j;

  exports dev.ringway;
  exports dev.ringway.analysis;
  exports dev.ringway.internal.balancing to
      dev.ringway.dubbo,
      dev.ringway.grpc,
      dev.ringway.spring;
}
