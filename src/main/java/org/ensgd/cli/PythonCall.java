package org.ensgd.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Location;
import org.ensgd.data.DataLoader;
import org.ensgd.export.FramePredictions;
import org.ensgd.export.Predictor;
import org.ensgd.export.StoredModel;
import org.ensgd.objective.own.PythonWorker;
import org.ensgd.report.Report;
import org.ensgd.run.Progress;
import org.ensgd.run.RunOptions;
import org.ensgd.run.SweepListener;
import org.ensgd.run.SweepOutcome;
import org.ensgd.run.SweepRun;
import org.ensgd.run.SweepRunner;
import org.ensgd.store.Chosen;
import org.ensgd.store.ResultFolder;
import org.ensgd.study.Study;
import org.ensgd.study.TrialResult;
import org.ensgd.sweep.DataCatalog;
import org.ensgd.sweep.PreparedSweep;
import org.ensgd.sweep.definition.SweepReader;
import org.jspecify.annotations.Nullable;

/**
 * One request of the Python package, which is released with this class. It runs on a thread of its
 * own while Python polls, so that Python can show progress and take an interrupt.
 */
public final class PythonCall implements SweepListener {
  private static final ObjectMapper JSON = new ObjectMapper();

  private static final long POLL_MILLIS = 50;

  private final JsonNode request;
  private final Map<String, Dataset<Row>> frames;
  private final ByteArrayOutputStream messages = new ByteArrayOutputStream();

  /** Apart from the messages, since a failure has several lines. */
  private final Queue<String> failures = new ConcurrentLinkedQueue<>();

  private final PrintStream err = new PrintStream(messages, true, UTF_8);
  private final PrintStream out = new PrintStream(OutputStream.nullOutputStream(), false, UTF_8);
  private final Thread thread = new Thread(this::work, "ensgd-python");
  private volatile boolean stopRequested;
  private volatile @Nullable Progress progress;
  private volatile @Nullable Object result;
  private volatile @Nullable Dataset<Row> frame;
  private volatile @Nullable ExitCode exit;

  private PythonCall(JsonNode request, Map<String, Dataset<Row>> frames) {
    this.request = request;
    this.frames = frames;
  }

  public static PythonCall start(String request, Map<String, Dataset<Row>> frames)
      throws IOException {
    PythonCall call =
        new PythonCall(
            JSON.reader().with(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS).readTree(request),
            frames);
    call.thread.setDaemon(true);
    call.thread.start();
    return call;
  }

  /**
   * Waits a moment for the end. Returns, as JSON, the messages since the last poll, the progress,
   * and at last the exit code with the result, unless that is a {@link #frame()}.
   */
  public String poll(boolean stop) throws InterruptedException {
    return state(stop).toString();
  }

  ObjectNode state(boolean stop) throws InterruptedException {
    if (stop && !stopRequested && exit == null) {
      stopRequested = true;
      // A run stops by itself, once it has checkpointed.
      if (!text("action").equals("run")) {
        thread.interrupt();
      }
    }
    thread.join(POLL_MILLIS);
    ObjectNode state = JSON.createObjectNode();
    ExitCode ended = exit;
    if (ended != null) {
      state.put("exit", ended.number()).putPOJO("result", result);
    }
    Progress now = progress;
    if (now != null) {
      state.put("share", now.share()).put("progress", ProgressPrinter.line(now));
    }
    ArrayNode failed = state.putArray("failures");
    Stream.generate(failures::poll).takeWhile(Objects::nonNull).forEach(failed::add);
    synchronized (messages) {
      String printed = messages.toString(UTF_8);
      int whole = printed.lastIndexOf('\n') + 1;
      state.put("messages", printed.substring(0, whole));
      messages.reset();
      messages.writeBytes(printed.substring(whole).getBytes(UTF_8));
    }
    return state;
  }

  public @Nullable Dataset<Row> frame() {
    return frame;
  }

  boolean hasEnded() {
    return exit != null;
  }

  private void work() {
    exit = Main.explained(this::act, err);
  }

  private String text(String key) {
    return request.path(key).asText();
  }

  private ExitCode act() throws IOException {
    if (text("action").equals("command")) {
      List<String> words = JSON.convertValue(request.path("words"), new TypeReference<>() {});
      return Main.run(words, out, err, StopSignals.ignored(err));
    }
    List<String> words = new ArrayList<>(List.of("sweep"));
    Stream.of("out", "data_dir", "max_time")
        .filter(request::has)
        .forEach(key -> words.add("--" + key.replace('_', '-') + "=" + text(key)));
    try (Invocation call =
        new Invocation(
            Arguments.parse(new RunCommand(), words), out, err, StopSignals.ignored(err))) {
      switch (text("action")) {
        case "run" -> {
          try {
            return run(call);
          } finally {
            PythonWorker.endIdle();
          }
        }
        case "trial" -> result = Chosen.trial(folder(call), text("trial")).id();
        case "export" -> result = model(call).result().id();
        case "frame" ->
            frame =
                FramePredictions.of(
                    new Predictor(model(call)), Objects.requireNonNull(frames.get("rows")));
        default -> result = read(folder(call), text("name"));
      }
      return ExitCode.DONE;
    }
  }

  private ResultFolder folder(Invocation call) throws IOException {
    return ResultFolder.open(call.location(text("folder")), call.hadoop());
  }

  private StoredModel model(Invocation call) throws IOException {
    return ChosenModel.read(
        call, JSON.convertValue(request.path("model"), new TypeReference<>() {}));
  }

  private static byte[] read(ResultFolder folder, String name) throws IOException {
    if (folder.readFile(name).isEmpty()) {
      folder.requireRoom();
      folder.writeResultTables();
      Report.write(folder);
    }
    return folder
        .readFile(name)
        .orElseThrow(() -> new BadInputException(folder + " has no " + name));
  }

  private ExitCode run(Invocation call) throws IOException {
    call.duration(Flags.MAX_TIME);
    DataLoader loader = call.dataLoader();
    for (Map.Entry<String, Dataset<Row>> rows : frames.entrySet()) {
      loader = loader.withFrame(rows.getKey(), rows.getValue());
    }
    Map<String, String> files = JSON.convertValue(request.path("files"), new TypeReference<>() {});
    for (Map.Entry<String, String> file : files.entrySet()) {
      loader = loader.withSavedFrame(file.getKey(), call.location(file.getValue()));
    }
    Location here = call.location(text("here"));
    Study study = study(call, here, new DataCatalog(loader, call::location, this::warning));
    Location named =
        request.has("out")
            ? call.location(text("out"))
            : here.child(SweepRun.defaultFolder(study.name()));
    ResultFolder folder = ResultFolder.create(named, call.hadoop());
    RunOptions options =
        new RunOptions(
            RunOptions.DEFAULT_CHECKPOINT_EVERY, () -> stopRequested || call.isOutOfTime(), this);
    SweepOutcome outcome =
        request.path("report").asBoolean(true)
            ? SweepRun.of(List.of(study), folder, options, call.launcher()).outcome()
            : new SweepRunner(folder, options, call.launcher()).run(List.of(study));
    result = named.toString();
    if (outcome.stoppedEarly() && !stopRequested && call.isOutOfTime()) {
      warning(outcome.howToGoOn("make the same call again"));
      return ExitCode.DONE;
    } else if (outcome.stoppedEarly()) {
      err.println(outcome.howToGoOn("make the same call again"));
      return ExitCode.STOPPED_EARLY;
    }

    int trials = outcome.results().size();
    progress =
        new Progress(
            trials,
            trials,
            outcome.with(TrialResult.Status.FAILED).size(),
            0,
            1,
            Optional.empty(),
            false);
    return ExitCode.DONE;
  }

  private Study study(Invocation call, Location here, DataCatalog catalog) {
    if (request.has("file")) {
      Location file = call.location(text("file"));
      List<String> overrides =
          request.path("dataset").isEmpty()
              ? List.of()
              : List.of("dataset=" + request.path("dataset"));
      return PreparedSweep.of(SweepReader.read(file, overrides), catalog);
    }
    Map<String, Object> sweep = JSON.convertValue(request.path("sweep"), new TypeReference<>() {});
    return PreparedSweep.of(SweepReader.of(sweep, here), catalog);
  }

  @Override
  public void warning(String message) {
    err.println("warning: " + TextTable.printable(message));
  }

  @Override
  public void ended(TrialResult trial, Progress now) {
    if (trial.errorMessage() != null) {
      failures.add(
          "%s (%s) %s: %s"
              .formatted(
                  trial.id(), trial.trial().label(), trial.status().key(), trial.errorMessage())
              .lines()
              .map(TextTable::printable)
              .collect(Collectors.joining("\n")));
    }
    progress = now;
  }

  @Override
  public void progress(Progress now) {
    progress = now;
  }
}
