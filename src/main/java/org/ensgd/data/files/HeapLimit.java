package org.ensgd.data.files;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Words;

/** Refuses data that will not fit, before the JVM spends minutes finding that out. */
public record HeapLimit(long heapBytes) {
  public static final HeapLimit OF_THIS_JVM = new HeapLimit(Runtime.getRuntime().maxMemory());

  /**
   * The heap for a character of a text: itself, its sparse row and its share of the term counts.
   */
  public static final double PER_CHARACTER = 2.2;

  /** The heap that a byte of a typical text or CSV file ends up taking. */
  private static final double PER_TEXT_BYTE = 4;

  /** The share of the heap that data may take; the collector and Spark need the rest. */
  private static final double USABLE = 0.8;

  private static final double GIGABYTE = 1L << 30;
  private static final int LARGEST_FILE = 2_000_000_000;

  /** Adds up what a reader holds. Past the limit the reader only counts, to learn the total. */
  public final class Tally {
    private double bytes;

    /** Returns whether the data still fits. */
    public boolean add(double more) {
      bytes += more;
      return bytes <= heapBytes * USABLE;
    }

    public void check(String file) {
      expect(0, file);
    }

    /** Refuses {@code file} at once if it will add too much. */
    public void expect(double more, String file) {
      require(bytes + more, file);
    }
  }

  /**
   * Says whether a table of this size may stay on the heap, beside another form of it and the
   * trials.
   */
  public boolean holds(double dataBytes) {
    return dataBytes <= (double) heapBytes / 4;
  }

  public Tally tally() {
    return new Tally();
  }

  /** Refuses {@code file} if the data, with what was read before, takes too many bytes. */
  public void require(double dataBytes, String file) {
    if (dataBytes > heapBytes * USABLE) {
      throw refusal("about", dataBytes / USABLE, file);
    }
  }

  /** Like {@link #require}, for data that is still growing. */
  public void requireSoFar(double dataBytes, String file) {
    if (dataBytes > heapBytes * USABLE) {
      throw exhausted(file);
    }
  }

  /** Returns the size of the largest file that {@link #readAll} takes. */
  private int largestFile() {
    // Reading holds the bytes twice for a moment.
    return (int) Math.min(LARGEST_FILE, heapBytes * USABLE / 2);
  }

  /** Reads a file that is parsed from memory; a compressed one may be far larger than it looks. */
  public byte[] readAll(InputStream content, String file) throws IOException {
    byte[] bytes = content.readNBytes(largestFile());
    if (content.read() < 0) {
      return bytes;
    }
    long length = bytes.length + 1L + content.transferTo(OutputStream.nullOutputStream());
    if (length > LARGEST_FILE) {
      throw tooLong(length, file);
    }
    throw refusal("about", length * PER_TEXT_BYTE / USABLE, file);
  }

  /** For more bytes than an array holds. */
  private BadInputException tooLong(long length, String file) {
    return new BadInputException(
        "%s: one file may hold 2,000 million bytes, and this has %s. Split it into a folder of files. They will need about %s of heap."
            .formatted(
                file, Words.bytes(length), Words.bytes((long) (length * PER_TEXT_BYTE / USABLE))));
  }

  /** For the case that the estimate was too low. */
  public BadInputException exhausted(String file) {
    return refusal("perhaps", 2.0 * heapBytes, file);
  }

  private BadInputException refusal(String certainty, double neededBytes, String file) {
    long gigabytes = (long) Math.ceil(1.1 * neededBytes / GIGABYTE);
    return new BadInputException(
        file
            + ": preparing this data needs "
            + certainty
            + " "
            + Words.bytes((long) neededBytes)
            + " of heap, and the JVM has "
            + Words.bytes(heapBytes)
            + ". Set ENSGD_JAVA_OPTS=-Xmx"
            + gigabytes
            + "g, or give spark-submit --driver-memory "
            + gigabytes
            + "g.");
  }
}
