package org.ensgd.data.fetch;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.net.UnknownHostException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Location;
import org.ensgd.common.Proxies;
import org.ensgd.common.Scratch;

/** Brings files into the data directory. A file gets its name only once its checksum is right. */
public final class Fetcher {
  private static final int TRIES = 4;

  private final Location directory;
  private final Supplier<Configuration> hadoop;
  private final ProgressBar progress;
  private final HttpTransfer http;
  private final Duration firstPause;

  public Fetcher(Location directory, Supplier<Configuration> hadoop, ProgressBar progress) {
    this(directory, hadoop, progress, Duration.ofSeconds(1), Duration.ofSeconds(30));
  }

  Fetcher(
      Location directory,
      Supplier<Configuration> hadoop,
      ProgressBar progress,
      Duration firstPause,
      Duration timeout) {
    this.directory = directory;
    this.hadoop = hadoop;
    this.progress = progress;
    this.http = new HttpTransfer(new Proxies(System.getenv()), timeout, progress);
    this.firstPause = firstPause;
  }

  /** Fetches the files that are not there yet. It never replaces a file. */
  public void fetch(List<Download> downloads) {
    List<Download> missing = downloads.stream().filter(download -> !isPresent(download)).toList();
    for (int next = 0; next < missing.size(); next++) {
      try {
        fetch(missing.get(next));
      } catch (IOException e) {
        StringBuilder message =
            new StringBuilder(
                "cannot fetch " + missing.get(next).path() + ": " + e.getMessage() + ".");
        message.append("\nTry again, use --mirror, or download by hand:");
        for (Download download : missing.subList(next, missing.size())) {
          message.append("\n  ").append(download.addresses().get(0));
          message.append("\n    as ").append(directory.child(download.path()));
        }
        throw new BadInputException(message.toString(), e);
      } finally {
        progress.finish();
      }
    }
  }

  private boolean isPresent(Download download) {
    Location target = directory.child(download.path());
    try {
      if (!target.exists()) {
        return false;
      }
      try (InputStream content = target.open(0)) {
        String actual = download.checksumOf(content);
        if (!actual.equals(download.checksum())) {
          throw new BadInputException(
              target
                  + ": this is not the official file: "
                  + mismatch(download, actual)
                  + ". Move it away to download the official one.");
        }
      }
      return true;
    } catch (IOException e) {
      throw new BadInputException(target + ": cannot read it (" + reason(e) + ").", e);
    }
  }

  private void fetch(Download download) throws IOException {
    Path partial =
        Files.createFile(Path.of(Scratch.part(Location.ofLocal(Scratch.root())).toString()));
    partial.toFile().deleteOnExit();
    try {
      StringBuilder failures = new StringBuilder();
      for (String address : download.addresses()) {
        try {
          receive(download, address, partial);
          // A file may have been put there during the download.
          if (!isPresent(download)) {
            publish(partial, directory.child(download.path()));
          }
          return;
        } catch (IOException e) {
          failures
              .append(failures.isEmpty() ? "" : "; ")
              .append(reason(e))
              .append(" (")
              .append(address)
              .append(")");
        }
      }
      throw new IOException(failures.toString());
    } finally {
      Files.deleteIfExists(partial);
    }
  }

  private static void publish(Path checked, Location target) {
    try {
      target.replaceWith(checked);
    } catch (IOException e) {
      throw new BadInputException(
          target + ": cannot write it (" + reason(e) + "). Choose another --data-dir.", e);
    }
  }

  private void receive(Download download, String address, Path partial) throws IOException {
    if (!address.matches("(?is)https?://.*")) {
      try (InputStream content = Location.of(address, hadoop).open(0)) {
        Files.copy(content, partial, StandardCopyOption.REPLACE_EXISTING);
      }
      verify(download, partial);
      return;
    }
    Files.write(partial, new byte[0]);
    for (int attempt = 1; ; attempt++) {
      boolean resumed = Files.size(partial) > 0;
      try {
        http.copy(address, partial, download.path());
        verifyOrDiscard(download, partial, attempt == 1 || resumed);
        return;
      } catch (HttpTransfer.Refusal | UnknownHostException e) {
        throw e;
      } catch (IOException e) {
        if (attempt == TRIES) {
          throw e;
        }
        progress.note(
            download.path()
                + ": "
                + reason(e)
                + "; try "
                + (attempt + 1)
                + " of "
                + TRIES
                + " follows");
        pause(firstPause.multipliedBy(1L << (attempt - 1)));
      }
    }
  }

  /** A wrong checksum may be an accident once, but not twice. */
  private static void verifyOrDiscard(Download download, Path partial, boolean mayBeAccident)
      throws IOException {
    try {
      verify(download, partial);
    } catch (HttpTransfer.Refusal e) {
      Files.write(partial, new byte[0]);
      throw mayBeAccident ? new IOException(e.getMessage(), e) : e;
    }
  }

  private static void verify(Download download, Path partial) throws IOException {
    try (InputStream content = Files.newInputStream(partial);
        InputStream start = Files.newInputStream(partial)) {
      String actual = download.checksumOf(content);
      if (!actual.equals(download.checksum())) {
        boolean isPage = new String(start.readNBytes(100), ISO_8859_1).strip().startsWith("<");
        throw new HttpTransfer.Refusal(
            (isPage ? "an HTML page came instead; " : "") + mismatch(download, actual));
      }
    }
  }

  private static String mismatch(Download download, String actual) {
    return "its " + download.algorithm() + " is " + actual + ", not " + download.checksum();
  }

  private static String reason(IOException e) {
    if (e instanceof UnknownHostException) {
      return "the host is unknown, so this machine may be offline";
    }
    if (e instanceof NoSuchFileException) {
      return "there is no such file";
    }
    return e instanceof AccessDeniedException
        ? "permission denied"
        : String.valueOf(e.getMessage());
  }

  private static void pause(Duration time) throws InterruptedIOException {
    try {
      Thread.sleep(time.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted");
    }
  }
}
