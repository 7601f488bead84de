package org.ensgd.cli;

import java.io.IOException;
import java.net.URI;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.cli.Option;
import org.apache.commons.lang3.StringUtils;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Words;
import org.ensgd.mlflow.Experiment;
import org.ensgd.mlflow.Experiment.Change;
import org.ensgd.mlflow.TrackingServer;
import org.ensgd.store.ResultFolder;
import org.ensgd.study.TrialResult;

/** Copies a folder's trials to MLflow. It changes nothing in the folder. */
final class MlflowCommand extends Command {
  private static final Option URI =
      Flags.valued("uri", "URL", "the tracking server (default: MLFLOW_TRACKING_URI)");
  private static final Option EXPERIMENT =
      Flags.valued("experiment", "NAME", "the experiment to fill (default: the folder's name)");

  MlflowCommand() {
    super(
        "mlflow",
        List.of("DIR"),
        "copy the trials that an MLflow server lacks, with their curves and provenance",
        List.of(URI, EXPERIMENT));
  }

  @Override
  ExitCode run(Invocation call) throws IOException {
    String address =
        call.value(URI)
            .or(() -> Optional.ofNullable(System.getenv("MLFLOW_TRACKING_URI")))
            .orElseThrow(
                () ->
                    new BadInputException(
                        "name the server, as in --uri http://localhost:5000\n" + Help.usage(this)));
    TrackingServer server = new TrackingServer(address, System.getenv());
    ResultFolder folder = call.folder();
    call.doing("Asking what the server has");
    Experiment experiment =
        new Experiment(
            server,
            call.value(EXPERIMENT)
                .or(() -> Optional.ofNullable(System.getenv("MLFLOW_EXPERIMENT_NAME")))
                .orElse(nameOf(folder)),
            folder.sweeps());
    call.doing("Reading the stored results");
    List<TrialResult> results = folder.results();
    folder.damagedRecords().forEach((file, why) -> call.warn(file + " is damaged (" + why + ")"));
    Map<Change, Integer> counts = new EnumMap<>(Change.class);
    for (int index = 0; index < results.size(); index++) {
      call.doing("Copying trial " + (index + 1) + " of " + results.size());
      counts.merge(experiment.copy(results.get(index)), 1, Integer::sum);
    }
    call.out()
        .printf(
            "Copied %s and updated %s; the server already had %s.%n",
            Words.count(counts.getOrDefault(Change.ADDED, 0), "trial"),
            counts.getOrDefault(Change.UPDATED, 0),
            counts.getOrDefault(Change.NONE, 0));
    call.err().println(TextTable.printable("Experiment: " + experiment.page()));
    return ExitCode.DONE;
  }

  private static String nameOf(ResultFolder folder) {
    String path = StringUtils.stripEnd(folder.uri().normalize().getPath(), "/");
    return StringUtils.defaultIfBlank(StringUtils.substringAfterLast(path, "/"), "ensgd");
  }
}
