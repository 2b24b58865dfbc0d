package dev.ringway.grpc;

import static io.grpc.ConnectivityState.CONNECTING;
import static io.grpc.ConnectivityState.IDLE;
import static io.grpc.ConnectivityState.READY;
import static io.grpc.ConnectivityState.SHUTDOWN;
import static io.grpc.ConnectivityState.TRANSIENT_FAILURE;

import io.grpc.ConnectivityState;
import io.grpc.ConnectivityStateInfo;
import io.grpc.EquivalentAddressGroup;
import io.grpc.LoadBalancer.CreateSubchannelArgs;
import io.grpc.LoadBalancer.Helper;
import io.grpc.LoadBalancer.PickResult;
import io.grpc.LoadBalancer.Subchannel;
import io.grpc.Status;
import java.util.List;
import java.util.function.Consumer;

/**
 * One server's subchannel, kept connected. It is changed in the channel's synchronization context,
 * and read by pickers on any thread.
 */
final class Connection {
  private final Helper helper;
  private final Subchannel subchannel;
  private final PickResult pick;
  private volatile ConnectivityState state = CONNECTING;

  Connection(Helper helper, EquivalentAddressGroup addresses) {
    this.helper = helper;
    this.subchannel =
        helper.createSubchannel(CreateSubchannelArgs.newBuilder().setAddresses(addresses).build());
    this.pick = PickResult.withSubchannel(subchannel);
  }

  /** Connects, and from then on reports each change of state with its cause. */
  void start(Consumer<Status> changed) {
    subchannel.start(next -> follow(next, changed));
    subchannel.requestConnection();
  }

  void moveTo(EquivalentAddressGroup addresses) {
    subchannel.updateAddresses(List.of(addresses));
  }

  void shutdown() {
    state = SHUTDOWN;
    subchannel.shutdown();
  }

  boolean isReady() {
    return state == READY;
  }

  /** Returns whether the server has failed, and has not been ready since. */
  boolean hasFailed() {
    return state == TRANSIENT_FAILURE;
  }

  PickResult pick() {
    return pick;
  }

  private void follow(ConnectivityStateInfo report, Consumer<Status> changed) {
    ConnectivityState next = report.getState();
    if (state == SHUTDOWN || next == SHUTDOWN) {
      return;
    }
    if (next == IDLE || next == TRANSIENT_FAILURE) {
      helper.refreshNameResolution();
    }
    if (next == IDLE) {
      subchannel.requestConnection();
    }
    // A failure lasts through the attempts to reconnect, or its keys would wait for each of them.
    if (!hasFailed() || next == READY || next == TRANSIENT_FAILURE) {
      state = next;
      changed.accept(report.getStatus());
    }
  }
}
