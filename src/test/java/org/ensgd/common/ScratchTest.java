package org.ensgd.common;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ScratchTest {
  @TempDir Path path;

  @Test
  void aWriteRemovesOnlyWhatDeadProcessesLeft() throws IOException {
    String ours = "." + Scratch.prefix("new");
    // No system gives out such a process id.
    String dead = ours.replace("-" + ProcessHandle.current().pid() + "-", "-999999999999-");
    List<String> kept = List.of(ours + "1.part", ".ensgd-new-00000000-1-2.part", "mine.part");
    for (String name : kept) {
      Files.createFile(path.resolve(name));
    }
    Files.createFile(path.resolve(dead + "3.part"));
    Path folder = Files.createDirectory(path.resolve(dead.substring(1) + "4"));
    Files.createSymbolicLink(folder.resolve("link"), path);

    Location.ofLocal(path).child("out").write(out -> out.write(1));

    assertThat(path.toFile().list()).hasSize(4).containsAll(kept).contains("out");
  }
}
