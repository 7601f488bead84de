package org.ensgd.data.source;

import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import org.apache.parquet.io.DelegatingSeekableInputStream;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.SeekableInputStream;
import org.ensgd.data.files.CountingStream;

/** Lets Parquet read anything that can be opened at a given byte. */
record SeekableFile(long length, Opener opener) implements InputFile {
  interface Opener {
    InputStream open(long position) throws IOException;
  }

  static SeekableFile of(byte[] bytes) {
    return new SeekableFile(
        bytes.length, at -> new ByteArrayInputStream(bytes, (int) at, bytes.length - (int) at));
  }

  @Override
  public long getLength() {
    return length;
  }

  @Override
  public SeekableInputStream newStream() throws IOException {
    CountingStream cursor = new CountingStream(opener.open(0));
    return new DelegatingSeekableInputStream(cursor) {
      @Override
      public long getPos() {
        return cursor.position();
      }

      @Override
      public void seek(long position) throws IOException {
        if (position < 0 || position > length) {
          throw new EOFException();
        }
        cursor.continueIn(opener.open(position), position);
      }
    };
  }

  @Override
  public String toString() {
    return "the file";
  }
}
