package org.ensgd.mlflow;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Causes;

/** Whom to trust and who we are, as the variables of MLflow's own client say. */
final class Tls {
  private static final String INSECURE = "MLFLOW_TRACKING_INSECURE_TLS";
  private static final String SERVER = "MLFLOW_TRACKING_SERVER_CERT_PATH";
  private static final String CLIENT = "MLFLOW_TRACKING_CLIENT_CERT_PATH";
  private static final char[] NO_PASSWORD = {};

  private final boolean insecure;
  private final SSLSocketFactory sockets;

  Tls(Map<String, String> environment) {
    insecure = environment.getOrDefault(INSECURE, "").matches("(?i)true|1");
    if (insecure && environment.containsKey(SERVER)) {
      throw new BadInputException(INSECURE + " and " + SERVER + " are both set; unset one");
    }
    String variable =
        Stream.of(SERVER, "REQUESTS_CA_BUNDLE", "CURL_CA_BUNDLE")
            .filter(name -> !environment.getOrDefault(name, "").isEmpty())
            .findFirst()
            .orElse("");
    try {
      TrustManager[] trust =
          insecure
              ? new TrustManager[] {new TrustEverybody()}
              : variable.isEmpty() ? null : trust(pem(environment, variable));
      variable = CLIENT;
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(
          environment.getOrDefault(CLIENT, "").isEmpty()
              ? null
              : identity(pem(environment, CLIENT)),
          trust,
          null);
      sockets = context.getSocketFactory();
    } catch (IOException | GeneralSecurityException | IllegalArgumentException unusable) {
      throw new BadInputException(
          variable + " must name a PEM file of certificates (" + Causes.describe(unusable) + ")",
          unusable);
    }
  }

  void applyTo(HttpsURLConnection connection) {
    connection.setSSLSocketFactory(sockets);
    if (insecure) {
      connection.setHostnameVerifier((host, session) -> true);
    }
  }

  private static String pem(Map<String, String> environment, String variable) throws IOException {
    return Files.readString(Path.of(environment.getOrDefault(variable, "")), ISO_8859_1);
  }

  private static TrustManager[] trust(String pem) throws IOException, GeneralSecurityException {
    KeyStore store = emptyStore();
    for (Certificate certificate : certificates(pem)) {
      store.setCertificateEntry("authority " + store.size(), certificate);
    }
    TrustManagerFactory factory =
        TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
    factory.init(store);
    return factory.getTrustManagers();
  }

  private static KeyManager[] identity(String pem) throws IOException, GeneralSecurityException {
    Certificate[] chain = certificates(pem).toArray(Certificate[]::new);
    byte[] key =
        blocks(pem, "PRIVATE KEY").stream()
            .findFirst()
            .orElseThrow(
                () ->
                    new IOException(
                        "it lacks a BEGIN PRIVATE KEY block, which 'openssl pkey -in KEY' prints"));
    KeyStore store = emptyStore();
    store.setKeyEntry(
        "client",
        KeyFactory.getInstance(chain[0].getPublicKey().getAlgorithm())
            .generatePrivate(new PKCS8EncodedKeySpec(key)),
        NO_PASSWORD,
        chain);
    KeyManagerFactory factory =
        KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
    factory.init(store, NO_PASSWORD);
    return factory.getKeyManagers();
  }

  private static List<Certificate> certificates(String pem)
      throws IOException, GeneralSecurityException {
    List<Certificate> certificates = new ArrayList<>();
    for (byte[] block : blocks(pem, "CERTIFICATE")) {
      certificates.add(
          CertificateFactory.getInstance("X.509")
              .generateCertificate(new ByteArrayInputStream(block)));
    }
    if (certificates.isEmpty()) {
      throw new IOException("it has none");
    }
    return certificates;
  }

  private static List<byte[]> blocks(String pem, String label) {
    return Pattern.compile("-----BEGIN " + label + "-----([^-]*)")
        .matcher(pem)
        .results()
        .map(block -> Base64.getMimeDecoder().decode(block.group(1)))
        .toList();
  }

  private static KeyStore emptyStore() throws IOException, GeneralSecurityException {
    KeyStore store = KeyStore.getInstance("JKS");
    store.load(null, null);
    return store;
  }

  /** Only where the user has asked for it. */
  private static final class TrustEverybody implements X509TrustManager {
    @Override
    public void checkClientTrusted(X509Certificate[] chain, String type) {}

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String type) {}

    @Override
    public X509Certificate[] getAcceptedIssuers() {
      return new X509Certificate[0];
    }
  }
}
