package dev.ringway.proxy.net;

import java.net.SocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import javax.net.ssl.SSLContext;

/** What a new socket to a shard says before it carries commands. */
public interface Handshake {
  /**
   * Where and how to connect.
   *
   * @param host with the port, the name that a certificate must bear
   * @param timeout the shard's own limit on silence
   */
  record Target(
      SocketAddress address,
      String host,
      int port,
      Optional<SSLContext> tls,
      Optional<Duration> timeout) {}

  /** Finds the shard. It may block, or throw: only this shard suffers. */
  Target locate();

  /** Returns the commands to send, at least one, once the shard has been located. */
  List<byte[]> commands();

  /** Returns what is wrong, if the reply to the command of this index ends the attempt. */
  Optional<String> problem(int command, byte[] reply);

  /**
   * Judges all replies, and returns the lowest epoch whose commands may use the socket. It may
   * block, or throw.
   */
  long lowestEpoch(List<byte[]> replies);
}
