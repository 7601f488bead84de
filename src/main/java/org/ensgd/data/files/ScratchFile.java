package org.ensgd.data.files;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.UUID;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Causes;

/** A file that loses its name as it is opened, so that not even a kill leaves it behind. */
public final class ScratchFile implements AutoCloseable {
  private final Path folder;
  private final FileChannel channel;

  public ScratchFile(Path folder) {
    this.folder = folder;
    try {
      Path file =
          (Files.isDirectory(folder) ? folder : Files.createDirectories(folder))
              .resolve("ensgd-" + UUID.randomUUID());
      channel = FileChannel.open(file, CREATE_NEW, READ, WRITE, DELETE_ON_CLOSE);
    } catch (IOException failure) {
      throw noRoom(failure);
    }
  }

  public void write(ByteBuffer bytes, long position) {
    try {
      while (bytes.hasRemaining()) {
        channel.write(bytes, position + bytes.position());
      }
    } catch (IOException failure) {
      throw noRoom(failure);
    }
  }

  /** The file's room stays taken until the mapping is collected, or until {@link #discard}. */
  public MappedRecords map(long start, int count, int recordBytes) {
    try {
      return new MappedRecords(channel, start, count, recordBytes);
    } catch (IOException failure) {
      throw noRoom(failure);
    }
  }

  /** Frees the room at once. Nobody may read a mapping afterwards. */
  public void discard() {
    try (FileChannel closing = channel) {
      closing.truncate(0);
    } catch (IOException failure) {
      throw noRoom(failure);
    }
  }

  @Override
  public void close() {
    try {
      channel.close();
    } catch (IOException failure) {
      throw noRoom(failure);
    }
  }

  private BadInputException noRoom(IOException failure) {
    return new BadInputException(
        ("%s: a table that is too large for the heap is prepared here, which failed (%s). It takes"
                + " 12 bytes for each cell. Make room, or set ENSGD_CACHE to a folder on a larger disk.")
            .formatted(folder, Causes.describe(failure)),
        failure);
  }
}
