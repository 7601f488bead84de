package org.ensgd.cli;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.apache.commons.cli.Option;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Location;
import org.ensgd.data.DataLoader;
import org.ensgd.data.DataSource;
import org.ensgd.data.fetch.Download;
import org.ensgd.data.fetch.Fetcher;
import org.ensgd.data.fetch.ProgressBar;
import org.ensgd.data.files.FileTree;

/** Downloads a data set into the data directory. */
final class DataFetchCommand extends Command {
  private static final Option MIRROR =
      Flags.valued(
          "mirror", "URL", "a copy of a data directory to fetch from (default: ENSGD_MIRROR)");

  DataFetchCommand() {
    super(
        "data fetch",
        List.of("NAME"),
        "download and check cifar100, ag_news, imdb or fashion_mnist",
        List.of(Flags.DATA_DIR, MIRROR));
  }

  @Override
  ExitCode run(Invocation call) {
    String name = Download.dataSetName(call.argument(0));
    DataLoader loader = call.dataLoader();
    Location directory = loader.dataDirectory();
    List<Download> files = Download.of(name);
    if (files.isEmpty()) {
      call.out().println(name + " is bundled; there is nothing to fetch.");
    } else if (isThereInAnotherForm(name, files, loader)) {
      call.out()
          .println(
              name
                  + " is already in "
                  + directory
                  + ", though not as downloaded, so it has no checksum to compare."
                  + " To download it anew, move that copy away.");
    } else {
      Optional<String> mirror =
          call.value(MIRROR)
              .or(() -> Optional.ofNullable(System.getenv("ENSGD_MIRROR")))
              .filter(url -> !url.isBlank());
      new Fetcher(
              directory, call.hadoop(), new ProgressBar(call.err(), ProgressPrinter.onTerminal()))
          .fetch(files.stream().map(file -> mirror.map(file::from).orElse(file)).toList());
      files.forEach(file -> call.out().println(directory.child(file.path())));
      call.err().println(name + " is complete and checked. In a sweep: " + usage(name));
    }
    return ExitCode.DONE;
  }

  private static String usage(String name) {
    return name.equals("fashion_mnist")
        ? "dataset: {format: idx, train: ..., test: ...}, with the two image files"
        : "dataset: " + name;
  }

  private static boolean isThereInAnotherForm(
      String name, List<Download> files, DataLoader loader) {
    try {
      loader.checkFiles(DataSource.named(name));
    } catch (BadInputException absent) {
      return false;
    }
    Location first = loader.dataDirectory().child(files.get(0).path());
    try {
      return !first.exists();
    } catch (IOException e) {
      throw FileTree.unreadable(first.toString(), e);
    }
  }
}
