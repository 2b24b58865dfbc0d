package dev.ringway.redis;

import java.io.Closeable;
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

/** Streams to a server. Closing the socket, which is the one beneath any TLS, never blocks. */
record Wire(InputStream in, OutputStream out, Closeable socket) {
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
}
