package dev.ringway.redis;

import java.io.Closeable;
import java.io.FilterInputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Socket;
import java.net.SocketAddress;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.Optional;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import org.jspecify.annotations.Nullable;

/**
 * Streams to a server, which another thread can time out: a socket's own timeout does not cover
 * writing to a frozen server. Closing the socket, which is the one beneath any TLS, never blocks.
 */
final class Wire {
  private final InputStream in;
  private final OutputStream out;
  private final Closeable socket;
  private volatile long activeAt = System.nanoTime();
  private volatile boolean waiting;
  private volatile boolean timedOut;
  private volatile @Nullable Runnable whenDrained;

  private Wire(InputStream in, OutputStream out, Closeable socket) {
    this.in = new TimedInput(in);
    this.out = new TimedOutput(out);
    this.socket = socket;
  }

  static Wire connect(RedisAddress address, Duration timeout) throws IOException {
    SocketAddress where = address.resolve();
    if (where instanceof UnixDomainSocketAddress) {
      SocketChannel channel = SocketChannel.open(where);
      return new Wire(Channels.newInputStream(channel), Channels.newOutputStream(channel), channel);
    }
    Optional<SSLContext> tls = address.tls();
    Socket socket = new Socket();
    try {
      socket.setTcpNoDelay(true);
      socket.setKeepAlive(true);
      socket.connect(where, (int) timeout.toMillis());
      Socket top = tls.isPresent() ? secure(socket, tls.get(), address) : socket;
      return new Wire(top.getInputStream(), top.getOutputStream(), socket);
    } catch (IOException e) {
      socket.close();
      throw e;
    }
  }

  InputStream in() {
    return in;
  }

  OutputStream out() {
    return out;
  }

  /** From now on reads never time out, and each that is likely to block first runs this. */
  void listen(Runnable beforeWaiting) {
    whenDrained = beforeWaiting;
  }

  boolean idleFor(long nanos) {
    return System.nanoTime() - activeAt > nanos;
  }

  /** Closes the connection if one read or write has lasted longer than this. */
  void enforce(Duration timeout) {
    if (waiting && whenDrained == null && idleFor(timeout.toNanos())) {
      timedOut = true;
      close();
    }
  }

  boolean timedOut() {
    return timedOut;
  }

  void close() {
    try {
      socket.close();
    } catch (IOException e) {
      // It is unusable either way.
    }
  }

  private void begin() {
    activeAt = System.nanoTime();
    waiting = true;
  }

  private static Socket secure(Socket plain, SSLContext tls, RedisAddress address)
      throws IOException {
    SSLSocket socket =
        (SSLSocket)
            tls.getSocketFactory().createSocket(plain, address.host(), address.port(), true);
    SSLParameters parameters = socket.getSSLParameters();
    parameters.setEndpointIdentificationAlgorithm("HTTPS");
    socket.setSSLParameters(parameters);
    return socket;
  }

  private final class TimedInput extends FilterInputStream {
    private boolean drained;

    TimedInput(InputStream socket) {
      super(socket);
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
      Runnable beforeWaiting = whenDrained;
      if (drained && beforeWaiting != null) {
        beforeWaiting.run();
      }
      begin();
      int read = super.read(buffer, offset, length);
      waiting = false;
      drained = read < length;
      return read;
    }
  }

  private final class TimedOutput extends FilterOutputStream {
    TimedOutput(OutputStream socket) {
      super(socket);
    }

    @Override
    public void write(byte[] buffer, int offset, int length) throws IOException {
      begin();
      super.out.write(buffer, offset, length);
      waiting = false;
    }
  }
}
