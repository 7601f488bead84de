package org.ensgd.objective.own;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.ensgd.common.Causes;
import org.ensgd.common.Scratch;
import org.jspecify.annotations.Nullable;

/** An attempt's private folder. It is made on first use, which a class may never come to. */
final class TrialFolder {
  private final ShippedFiles files;
  private Job.@Nullable Paths paths;
  private boolean deleted;

  TrialFolder(ShippedFiles files) {
    this.files = files;
  }

  ShippedFiles files() {
    return files;
  }

  synchronized Job.Paths paths() throws IOException {
    if (paths == null) {
      if (deleted) {
        throw new CancellationException("the trial is paused");
      }
      try {
        paths = new Job.Paths(Scratch.folder(Processes.PURPOSE).toRealPath());
        for (Path folder : List.of(paths.work(), paths.checkpoint(), paths.artifacts())) {
          Files.createDirectory(folder);
        }
        files.unpack(paths.work());
      } catch (IOException full) {
        throw Scratch.noRoom(Causes.describe(full));
      }
    }
    return paths;
  }

  synchronized Optional<Job.Paths> ifMade() {
    return Optional.ofNullable(paths);
  }

  synchronized void delete() {
    deleted = true;
    ifMade().map(Job.Paths::root).ifPresent(Scratch::delete);
  }
}
