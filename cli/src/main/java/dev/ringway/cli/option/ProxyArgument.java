package dev.ringway.cli.option;

import dev.ringway.cli.input.FileNames;
import dev.ringway.cli.input.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A running proxy, and how to log in to it. */
public final class ProxyArgument {
  /** What is said over a connection. The password is null if the user gave none. */
  public interface Dialogue<T> {
    T hold(InputStream in, OutputStream out, @Nullable String password) throws IOException;
  }

  private static final int TIMEOUT_SECONDS = 10;

  @Parameters(
      arity = "0..1",
      paramLabel = "ADDRESS",
      description = "HOST:PORT, a PORT on loopback, or a socket's path. Default: 127.0.0.1:22121.")
  String address = "127.0.0.1:22121";

  @Option(
      names = "--password-file",
      paramLabel = "FILE",
      description = "The proxy's password is in this file, or else in RINGWAY_PROXY_PASSWORD.")
  @Nullable String passwordFile;

  @Option(
      names = "--tls-ca",
      paramLabel = "FILE",
      description = "Speak TLS, and trust the PEM certificates in this file.")
  @Nullable String authorities;

  /** Connects, and returns what a dialogue has found out. */
  public <T> T ask(Dialogue<T> dialogue) throws IOException, InterruptedException {
    SocketAddress where = ServingOptions.address(address);
    String password = ServingOptions.password(passwordFile);
    SSLContext tls = authorities == null ? null : trusting(authorities);
    if (tls != null && !(where instanceof InetSocketAddress)) {
      throw new InputException("--tls-ca needs HOST:PORT");
    }
    FutureTask<T> talk = new FutureTask<>(() -> talk(where, tls, password, dialogue));
    new Thread(talk).start();
    try {
      return talk.get(TIMEOUT_SECONDS, TimeUnit.SECONDS);
    } catch (TimeoutException e) {
      throw new IOException("the proxy at " + address + " does not answer", e);
    } catch (ExecutionException e) {
      Throwable cause = e.getCause() == null ? e : e.getCause();
      String problem = cause.getMessage() == null ? "unknown host" : cause.getMessage();
      throw new IOException("cannot ask the proxy at " + address + ": " + problem, e);
    } finally {
      talk.cancel(true);
    }
  }

  private static <T> T talk(
      SocketAddress where,
      @Nullable SSLContext tls,
      @Nullable String password,
      Dialogue<T> dialogue)
      throws IOException {
    try (SocketChannel channel = SocketChannel.open(where)) {
      InputStream in = Channels.newInputStream(channel);
      OutputStream out = Channels.newOutputStream(channel);
      if (tls != null && where instanceof InetSocketAddress inet) {
        SSLSocket socket =
            (SSLSocket)
                tls.getSocketFactory()
                    .createSocket(channel.socket(), inet.getHostString(), inet.getPort(), true);
        SSLParameters parameters = socket.getSSLParameters();
        parameters.setEndpointIdentificationAlgorithm("HTTPS");
        socket.setSSLParameters(parameters);
        in = socket.getInputStream();
        out = socket.getOutputStream();
      }
      return dialogue.hold(in, out, password);
    }
  }

  private static SSLContext trusting(String file) {
    try (InputStream in = Files.newInputStream(FileNames.path(file))) {
      KeyStore trusted = KeyStore.getInstance(KeyStore.getDefaultType());
      trusted.load(null, null);
      for (Certificate each : CertificateFactory.getInstance("X.509").generateCertificates(in)) {
        trusted.setCertificateEntry("" + trusted.size(), each);
      }
      TrustManagerFactory trust =
          TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
      trust.init(trusted);
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(null, trust.getTrustManagers(), null);
      return context;
    } catch (IOException e) {
      throw new InputException("cannot read " + file + ": " + FileNames.reason(e));
    } catch (GeneralSecurityException e) {
      throw new InputException(file + " holds no PEM certificates");
    }
  }
}
