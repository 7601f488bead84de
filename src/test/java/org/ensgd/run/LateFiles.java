package org.ensgd.run;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.URI;
import java.util.function.BooleanSupplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.ensgd.common.Location;
import org.ensgd.store.ResultFolder;

/** One machine's view of a local folder, which denies that records exist as NFS's cache does. */
public final class LateFiles extends RawLocalFileSystem {
  private static volatile BooleanSupplier showsRecords;

  static ResultFolder at(java.nio.file.Path folder, BooleanSupplier showsRecords) {
    LateFiles.showsRecords = showsRecords;
    Configuration hadoop = new Configuration(false);
    hadoop.setClass("fs.late.impl", LateFiles.class, FileSystem.class);
    return ResultFolder.create(Location.of("late://" + folder, () -> hadoop), () -> hadoop);
  }

  @Override
  public URI getUri() {
    return URI.create("late:///");
  }

  @Override
  public FSDataInputStream open(Path file, int bufferSize) throws IOException {
    if (file.getParent().getName().equals("records") && !showsRecords.getAsBoolean()) {
      throw new FileNotFoundException(file.toString());
    }
    return super.open(file, bufferSize);
  }
}
