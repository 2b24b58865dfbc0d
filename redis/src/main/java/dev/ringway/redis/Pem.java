package dev.ringway.redis;

import dev.ringway.Node;
import dev.ringway.store.StoreException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Base64;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/** TLS settings from the PEM files that Redis itself is configured with. */
final class Pem {
  private static final Pattern KEY = Pattern.compile("-----BEGIN PRIVATE KEY-----([^-]+)-----END");

  private Pem() {}

  /** With no files, returns the JVM's own settings. */
  static SSLContext context(
      Node node, @Nullable String ca, @Nullable String cert, @Nullable String key) {
    try {
      if (ca == null && cert == null) {
        return SSLContext.getDefault();
      }
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(
          cert == null || key == null ? null : identity(cert, key),
          ca == null ? null : trust(ca),
          null);
      return context;
    } catch (IOException | GeneralSecurityException e) {
      throw new StoreException("node '" + node.name() + "' cannot set up TLS: " + e, e);
    }
  }

  private static TrustManager[] trust(String ca) throws IOException, GeneralSecurityException {
    KeyStore store = emptyStore();
    for (Certificate certificate : certificates(ca)) {
      store.setCertificateEntry("ca" + store.size(), certificate);
    }
    TrustManagerFactory factory =
        TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
    factory.init(store);
    return factory.getTrustManagers();
  }

  private static KeyManager[] identity(String cert, String key)
      throws IOException, GeneralSecurityException {
    Certificate[] chain = certificates(cert);
    Matcher body = KEY.matcher(Files.readString(Path.of(key)));
    if (!body.find() || chain.length == 0) {
      throw new IOException(
          "give a certificate, and its key as unencrypted PKCS #8 (BEGIN PRIVATE KEY)");
    }
    PrivateKey privateKey =
        KeyFactory.getInstance(chain[0].getPublicKey().getAlgorithm())
            .generatePrivate(
                new PKCS8EncodedKeySpec(Base64.getMimeDecoder().decode(body.group(1))));
    KeyStore store = emptyStore();
    store.setKeyEntry("client", privateKey, new char[0], chain);
    KeyManagerFactory factory =
        KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
    factory.init(store, new char[0]);
    return factory.getKeyManagers();
  }

  private static Certificate[] certificates(String file)
      throws IOException, GeneralSecurityException {
    try (InputStream in = Files.newInputStream(Path.of(file))) {
      return CertificateFactory.getInstance("X.509")
          .generateCertificates(in)
          .toArray(Certificate[]::new);
    }
  }

  private static KeyStore emptyStore() throws IOException, GeneralSecurityException {
    KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
    store.load(null, null);
    return store;
  }
}
