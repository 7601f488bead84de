package org.ensgd.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.ensgd.common.Location;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StorageTest {
  /** Any content may stand under these names. */
  private static final String FOLDER = "artifacts/0123456789abcdef";

  private static final String ROOT_NAME = "with space #1 100%";
  private static final String TABLE = FOLDER + "/table";

  @TempDir Path root;

  /** A file system whose rename, as Hadoop's contract has it, never replaces a file. */
  public static final class StrictRename extends RawLocalFileSystem {
    @Override
    public URI getUri() {
      return URI.create("strict:///");
    }

    @Override
    public boolean rename(org.apache.hadoop.fs.Path from, org.apache.hadoop.fs.Path to)
        throws IOException {
      return !exists(to) && super.rename(from, to);
    }
  }

  /** A store in trouble: after so many renames that work, the rest return false or throw. */
  public static final class FailingRename extends RawLocalFileSystem {
    static int working;
    static boolean throwing;

    @Override
    public URI getUri() {
      return URI.create("failing:///");
    }

    @Override
    public boolean rename(org.apache.hadoop.fs.Path from, org.apache.hadoop.fs.Path to)
        throws IOException {
      if (working-- > 0) {
        return !exists(to) && super.rename(from, to);
      }
      if (throwing) {
        throw new IOException("503 Slow Down");
      }
      return false;
    }
  }

  @ParameterizedTest
  @CsvSource({"0, false", "1, false", "2, false", "0, true", "1, true", "2, true"})
  void renamesThatFailAtAnyPointLeaveTheOldFile(int working, boolean throwing) throws IOException {
    Storage storage = storage("failing");
    FailingRename.working = 1;
    storage.write(TABLE, new byte[] {1});
    FailingRename.throwing = throwing;

    FailingRename.working = working;
    assertThatThrownBy(() -> storage.write(TABLE, new byte[] {2})).isInstanceOf(IOException.class);
    assertThat(storage.read(TABLE)).hasValue(new byte[] {1});

    FailingRename.working = working;
    Location file =
        Location.of("failing:" + root.resolve(ROOT_NAME), StorageTest::hadoop).child(TABLE);
    assertThatThrownBy(() -> file.write(out -> out.write(2))).isInstanceOf(IOException.class);
    assertThat(storage.read(TABLE)).hasValue(new byte[] {1});
  }

  @ParameterizedTest
  @ValueSource(strings = {"file", "strict"})
  void replacesListsAndDeletesFiles(String scheme) throws IOException {
    Storage storage = storage(scheme);

    storage.write(FOLDER + "/two", new byte[] {1});
    storage.write(FOLDER + "/one", new byte[] {2});
    storage.write(FOLDER + "/two", new byte[] {3, 4});
    storage.write(FOLDER + "/.DS_Store", new byte[0]);

    assertThat(storage.list(FOLDER)).containsExactly("one", "two");
    assertThat(storage.read(FOLDER + "/two")).hasValue(new byte[] {3, 4});
    storage.delete(FOLDER + "/two");
    storage.delete(FOLDER + "/two");
    assertThat(storage.read(FOLDER + "/two")).isEmpty();
    assertThat(storage.list("nowhere")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"file", "strict"})
  void writeThatFailsHalfWayLeavesTheOldFileAndNoLitter(String scheme) throws IOException {
    Storage storage = storage(scheme);
    storage.write(TABLE, new byte[] {1});
    Location.Content failing =
        out -> {
          out.write(new byte[200_000]);
          assertThat(storage.read(TABLE)).hasValue(new byte[] {1});
          throw new IOException("No space left on device");
        };

    assertThatThrownBy(() -> storage.write(TABLE, Storage.Durability.DURABLE, failing))
        .hasMessage("No space left on device");

    assertThat(storage.read(TABLE)).hasValue(new byte[] {1});
    assertThat(TestFolders.files(root)).hasSize(1);
  }

  @Test
  void readerBesideTwoWritersAlwaysSeesOneWholeVersion() throws IOException {
    Storage storage = storage("file");
    storage.write(TABLE, version(1));
    CompletableFuture<Void> writers =
        CompletableFuture.allOf(keepWriting(storage, 2), keepWriting(storage, 3));

    do {
      byte[] seen = storage.read(TABLE).orElseThrow();
      assertThat(seen).isEqualTo(version(seen[0]));
    } while (!writers.isDone());
    writers.join();
  }

  private static CompletableFuture<Void> keepWriting(Storage storage, int number) {
    Runnable writes =
        () -> {
          try {
            for (int time = 0; time < 100; time++) {
              storage.write(
                  TABLE, Storage.Durability.DISPOSABLE, out -> out.write(version(number)));
            }
          } catch (IOException failure) {
            throw new UncheckedIOException(failure);
          }
        };
    return CompletableFuture.runAsync(writes, task -> new Thread(task).start());
  }

  private static byte[] version(int number) {
    byte[] bytes = new byte[number * 100_000];
    Arrays.fill(bytes, (byte) number);
    return bytes;
  }

  private Storage storage(String scheme) {
    return Storage.at(
        URI.create(scheme + "://" + root.resolve(ROOT_NAME).toUri().getRawPath()),
        StorageTest::hadoop);
  }

  private static Configuration hadoop() {
    Configuration hadoop = new Configuration(false);
    hadoop.setClass("fs.strict.impl", StrictRename.class, FileSystem.class);
    hadoop.setClass("fs.failing.impl", FailingRename.class, FileSystem.class);
    return hadoop;
  }
}
