package org.ensgd.objective.own;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Optional;
import org.ensgd.common.BadInputException;

/** Reads the lines that a program appends to a file, and notices if it overwrites them instead. */
final class MetricsFile {
  private static final int LONGEST_LINE = 1 << 20;

  /** So many of the bytes that were read are read again, to see that they still stand. */
  private static final int OVERLAP = 1 << 12;

  private final Path file;
  private final Deque<String> lines = new ArrayDeque<>();
  private final ByteArrayOutputStream line = new ByteArrayOutputStream();
  private byte[] lastRead = new byte[0];
  private long position;

  MetricsFile(Path file) {
    this.file = file;
  }

  /**
   * Returns the next line, if it is there.
   *
   * @param ended whether the program has ended, so that its last line needs no line feed
   */
  Optional<String> next(boolean ended) throws IOException {
    while (lines.isEmpty() && readMore()) {
      if (line.size() > LONGEST_LINE) {
        throw new BadInputException("a line of the metrics is longer than 1 MB");
      }
    }
    if (ended && lines.isEmpty() && line.size() > 0) {
      endLine();
    }
    return Optional.ofNullable(lines.poll());
  }

  private boolean readMore() throws IOException {
    byte[] bytes; // Unlike a channel, this stream is not closed by an interrupt.
    try (RandomAccessFile in = new RandomAccessFile(file.toFile(), "r")) {
      in.seek(position - lastRead.length);
      bytes =
          new byte
              [lastRead.length + (int) Math.max(0, Math.min(LONGEST_LINE, in.length() - position))];
      in.readFully(bytes);
    } catch (FileNotFoundException | EOFException deletedOrCut) {
      bytes = new byte[0];
    }
    if (bytes.length < lastRead.length
        || !Arrays.equals(bytes, 0, lastRead.length, lastRead, 0, lastRead.length)) {
      throw new BadInputException(
          "the file ENSGD_METRICS was overwritten; append to it, as with open(path, \"a\") or >>");
    }
    for (int at = lastRead.length; at < bytes.length; at++) {
      if (bytes[at] == '\n') {
        endLine();
      } else {
        line.write(bytes[at]);
      }
    }
    int fresh = bytes.length - lastRead.length;
    position += fresh;
    lastRead = Arrays.copyOfRange(bytes, Math.max(0, bytes.length - OVERLAP), bytes.length);
    return fresh > 0;
  }

  private void endLine() {
    lines.add(line.toString(UTF_8));
    line.reset();
  }
}
