package dev.ringway.redis;

import java.io.Closeable;
import java.io.FilterInputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Socket;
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
  private final Endpoint server;
  private final InputStream in;
  private final OutputStream out;
  private final Closeable socket;
  private volatile long activeAt = System.nanoTime();
  private volatile boolean waiting;
  private volatile boolean timedOut;
  private volatile boolean abandoned;
  private volatile boolean closed;
  private volatile @Nullable Runnable whenDrained;

  private Wire(Endpoint server, InputStream in, OutputStream out, Closeable socket) {
    this.server = server;
    this.in = new TimedInput(in);
    this.out = new TimedOutput(out);
    this.socket = socket;
  }

  static Wire connect(Endpoint server, Optional<SSLContext> tls, Duration timeout)
      throws IOException {
    return connect(server, tls, timeout, 0);
  }

  /** Connects for short commands only, whose replies time out by themselves. */
  static Wire connectImpatiently(Endpoint server, Optional<SSLContext> tls, Duration timeout)
      throws IOException {
    return connect(server, tls, timeout, (int) timeout.toMillis());
  }

  private static Wire connect(
      Endpoint server, Optional<SSLContext> tls, Duration timeout, int readMillis)
      throws IOException {
    if (server.address() instanceof UnixDomainSocketAddress path) {
      SocketChannel channel = SocketChannel.open(path);
      return new Wire(
          server, Channels.newInputStream(channel), Channels.newOutputStream(channel), channel);
    }
    Socket socket = new Socket();
    try {
      socket.setTcpNoDelay(true);
      socket.setKeepAlive(true);
      socket.setSoTimeout(readMillis);
      socket.connect(server.address(), (int) timeout.toMillis());
      Socket top = tls.isPresent() ? secure(socket, tls.get(), server) : socket;
      return new Wire(server, top.getInputStream(), top.getOutputStream(), socket);
    } catch (IOException e) {
      socket.close();
      throw e;
    }
  }

  Endpoint server() {
    return server;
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

  /** Closes the connection because its server is no longer the one that is wanted. */
  void abandon() {
    abandoned = true;
    close();
  }

  boolean abandoned() {
    return abandoned;
  }

  boolean timedOut() {
    return timedOut;
  }

  boolean closed() {
    return closed;
  }

  void close() {
    closed = true;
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

  private static Socket secure(Socket plain, SSLContext tls, Endpoint server) throws IOException {
    SSLSocket socket =
        (SSLSocket) tls.getSocketFactory().createSocket(plain, server.host(), server.port(), true);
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
