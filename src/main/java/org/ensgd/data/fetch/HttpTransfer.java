package org.ensgd.data.fetch;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.Set;
import org.ensgd.common.Proxies;

/** One try at an HTTP download. It continues a partial file if the server can. */
record HttpTransfer(Proxies proxies, Duration timeout, ProgressBar progress) {
  private static final int MOST_REDIRECTS = 10;
  private static final Set<Integer> REDIRECTS = Set.of(301, 302, 303, 307, 308);
  private static final int RANGE_NOT_SATISFIABLE = 416;
  private static final Set<Integer> TEMPORARY =
      Set.of(408, RANGE_NOT_SATISFIABLE, 429, 500, 502, 503, 504);

  /** No data set comes near this, so a server that sends more is not sending one. */
  private static final long LARGEST = 1L << 30;

  /** A failure that another try at the same address would repeat. */
  static final class Refusal extends IOException {
    private static final long serialVersionUID = 1L;

    Refusal(String message) {
      super(message);
    }
  }

  void copy(String address, Path partial, String name) throws IOException {
    long have = Files.size(partial);
    HttpURLConnection connection = connect(address, have);
    try {
      int status = connection.getResponseCode();
      boolean continues =
          status == HttpURLConnection.HTTP_PARTIAL
              && String.valueOf(connection.getHeaderField("Content-Range"))
                  .startsWith("bytes " + have + "-");
      if (status != HttpURLConnection.HTTP_OK && !continues) {
        if (status == RANGE_NOT_SATISFIABLE) {
          Files.write(partial, new byte[0]);
        }
        String message = "the server answered " + status;
        throw TEMPORARY.contains(status) ? new IOException(message) : new Refusal(message);
      }
      try (InputStream body = connection.getInputStream();
          OutputStream file =
              Files.newOutputStream(
                  partial,
                  continues ? StandardOpenOption.APPEND : StandardOpenOption.TRUNCATE_EXISTING)) {
        long start = continues ? have : 0;
        long length = connection.getContentLengthLong();
        copy(body, file, start, length < 0 ? -1 : start + length, name);
      }
    } finally {
      connection.disconnect();
    }
  }

  private void copy(InputStream body, OutputStream file, long start, long total, String name)
      throws IOException {
    byte[] buffer = new byte[1 << 16];
    long done = start;
    for (int read = body.read(buffer); read >= 0; read = body.read(buffer)) {
      file.write(buffer, 0, read);
      done += read;
      if (Math.max(done, total) > LARGEST) {
        throw new Refusal("the server sends far more than this file holds");
      }
      progress.update(name, done, total);
    }
    if (done < total) {
      throw new IOException("the connection broke after " + done + " of " + total + " bytes");
    }
  }

  /** Follows redirects by hand, because the JDK stops at one between HTTP and HTTPS. */
  private HttpURLConnection connect(String address, long have) throws IOException {
    URI uri = parse(address);
    for (int redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
      if (uri.getHost() == null || !String.valueOf(uri.getScheme()).matches("(?i)https?")) {
        throw new Refusal(uri + " is not an HTTP address");
      }
      HttpURLConnection connection = proxies.open(uri.toURL());
      connection.setConnectTimeout((int) timeout.toMillis());
      connection.setReadTimeout((int) timeout.toMillis());
      connection.setRequestProperty("User-Agent", "ensgd");
      connection.setRequestProperty("Accept", "*/*");
      connection.setRequestProperty("Accept-Encoding", "identity");
      if (have > 0) {
        connection.setRequestProperty("Range", "bytes=" + have + "-");
      }
      if (!REDIRECTS.contains(connection.getResponseCode())
          || connection.getHeaderField("Location") == null) {
        return connection;
      }
      uri = uri.resolve(parse(connection.getHeaderField("Location")));
      connection.disconnect();
    }
    throw new Refusal("the server redirects in a circle");
  }

  private static URI parse(String address) throws Refusal {
    try {
      return new URI(address.replace(" ", "%20"));
    } catch (URISyntaxException e) {
      throw new Refusal(address + " is not a valid address");
    }
  }
}
