package org.ensgd.data.files;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;

/** Counts the bytes read. It skips by reading, so that the count stops at the end. */
public final class CountingStream extends FilterInputStream {
  private long count;

  public CountingStream(InputStream input) {
    super(input);
  }

  public long position() {
    return count;
  }

  @Override
  public int read() throws IOException {
    int value = in.read();
    count += value < 0 ? 0 : 1;
    return value;
  }

  @Override
  public int read(byte[] target, int at, int length) throws IOException {
    int read = in.read(target, at, length);
    count += Math.max(0, read);
    return read;
  }

  @Override
  public long skip(long bytes) throws IOException {
    return Math.max(0, read(new byte[(int) Math.min(bytes, FileTree.BUFFER)]));
  }

  @Override
  public boolean markSupported() {
    return false;
  }

  /** Closes the source, and goes on in another that starts at this position. */
  public void continueIn(InputStream input, long position) throws IOException {
    in.close();
    in = input;
    count = position;
  }
}
