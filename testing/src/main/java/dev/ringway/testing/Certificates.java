package dev.ringway.testing;

import java.nio.file.Path;
import java.util.List;

/** A self-signed certificate for 127.0.0.1 and its key, as PEM files. */
public record Certificates(Path cert, Path key) {
  public static Certificates create(Path folder, String name) {
    Certificates made =
        new Certificates(folder.resolve(name + ".crt"), folder.resolve(name + ".key"));
    Programs.run(
        List.of(
            Programs.require("openssl"),
            "req",
            "-x509",
            "-newkey",
            "rsa:2048",
            "-nodes",
            "-days",
            "2",
            "-subj",
            "/CN=" + name,
            "-addext",
            "subjectAltName=IP:127.0.0.1",
            "-out",
            made.cert.toString(),
            "-keyout",
            made.key.toString()));
    return made;
  }

  /**
   * Starts a Redis that also takes TLS on this port, from clients that present this certificate.
   */
  public RedisServer startRedis(int tlsPort) {
    return RedisServer.start(
        "--tls-port",
        "" + tlsPort,
        "--tls-cert-file",
        cert.toString(),
        "--tls-key-file",
        key.toString(),
        "--tls-ca-cert-file",
        cert.toString());
  }

  /** Returns the address of such a server. */
  public String address(int tlsPort) {
    return "rediss://127.0.0.1:" + tlsPort + "?ca=" + cert + "&cert=" + cert + "&key=" + key;
  }
}
