package org.ensgd.objective.own;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.lang3.StringUtils;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Causes;
import org.ensgd.common.Durations;
import org.ensgd.common.Location;
import org.ensgd.common.Masking;
import org.ensgd.common.Scratch;
import org.ensgd.common.ThisMachine;
import org.ensgd.study.Checkpoint;
import org.ensgd.study.Epoch;
import org.ensgd.study.NamedArrays;
import org.ensgd.study.ObjectiveKind;
import org.ensgd.study.Provenance;
import org.ensgd.study.Session;
import org.ensgd.study.Trial;
import org.ensgd.study.TrialFailure;
import org.ensgd.study.TrialResult;
import org.ensgd.study.TrialResult.Status;
import org.jspecify.annotations.Nullable;

/**
 * One attempt at a user's trial. The program runs freely, while a step takes in one of its lines,
 * so that where a trial pauses does not depend on how far ahead the program is.
 */
final class OwnSession implements Session {
  private static final Duration POLL = Duration.ofMillis(5);
  private static final int QUOTED_OUTPUT = 600;

  /** With less room than this, the disk is taken for the cause of a failure. */
  private static final long FULL_DISK_BYTES = 64 << 10;

  private static final Pattern NO_ROOM =
      Pattern.compile("No space left on device|Disk quota exceeded");

  private static final Pattern TEXT_VALUE = Pattern.compile("\"(?:[^\"\\\\\\n]++|\\\\.)*+\"");

  private final Trial trial;
  private final OwnParameters given;

  private final ObjectiveKind.Resources resources;
  private final TrialFolder folder;
  private final Reports reports;

  private final long startNanos = System.nanoTime();
  private @Nullable Job job;
  private boolean jobEnded;
  private boolean finished;
  private boolean anyNewLine;
  private String restoredText = "";
  private Iterator<String> restoredLines = Collections.emptyIterator();
  private List<Epoch> restored = List.of();
  private double secondsBefore;
  private double secondsAtReport;

  OwnSession(Trial trial, ShippedFiles files, ObjectiveKind.Resources resources) {
    this.trial = trial;
    this.given = (OwnParameters) trial.settings();

    this.resources = resources;
    this.reports = new Reports(given.goals());
    this.folder = new TrialFolder(files);
  }

  @Override
  public void restore(Checkpoint checkpoint) throws IOException {
    Job.Paths paths = folder.paths();
    try {
      restoredText = SavedState.unpack(checkpoint.files(), paths);
    } catch (IOException full) {
      throw Scratch.noRoom(Causes.describe(full));
    }
    restoredLines = restoredText.lines().iterator();
    restored = checkpoint.epochs();
    secondsBefore = checkpoint.seconds();
    secondsAtReport = secondsBefore;
  }

  @Override
  public void advance() throws IOException {
    try {
      if (!takeLine()) {
        await();
      }
    } catch (BadInputException wrong) {
      throw explained(wrong);
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** Adds the end of the output, unless the disk is to blame. */
  private TrialFailure explained(BadInputException wrong) throws IOException {
    TrialFailure.Blame blame =
        wrong instanceof TrialFailure known ? known.blame() : TrialFailure.Blame.TRIAL;
    boolean full =
        folder.ifMade().isPresent() && Scratch.root().toFile().getUsableSpace() < FULL_DISK_BYTES;
    String end = StringUtils.right(new String(output(), UTF_8).strip(), QUOTED_OUTPUT);
    String cause = given.masking().apply(String.valueOf(wrong.getMessage()));
    if (full) {
      throw Scratch.noRoom(cause);
    }
    if (NO_ROOM.matcher(end).find()) {
      throw new IOException(
          "a disk on %s was full (%s); the trial's temporary folder is in %s, so make room there or where else it writes"
              .formatted(
                  ThisMachine.NAME,
                  end.lines().filter(NO_ROOM.asPredicate()).findFirst().orElse(""),
                  Scratch.root()));
    }
    String last =
        end.lines().reduce((earlier, later) -> later).map(line -> ": " + line.strip()).orElse("");
    return new TrialFailure(
        blame,
        cause + (wrong instanceof TrialFailure ? last : "") + (end.isEmpty() ? "" : "\n" + end));
  }

  private boolean takeLine() throws IOException {
    boolean isNew = !restoredLines.hasNext();
    Optional<String> line =
        !isNew
            ? Optional.of(restoredLines.next())
            : job == null ? Optional.empty() : job.nextLine(jobEnded);
    if (line.isEmpty()) {
      return false;
    }
    anyNewLine |= isNew;
    double now = seconds();
    int index = reports.count();
    reports.add(
        line.get(),
        index < restored.size() ? restored.get(index).trainSeconds() : now - secondsAtReport);
    if (reports.count() != index) {
      secondsAtReport = now;
    }
    return true;
  }

  private void await() throws IOException, InterruptedException {
    Program program = given.program();
    if (job == null) {
      job =
          switch (program.kind()) {
            case COMMAND -> new CommandJob(trial.id(), given, folder.paths(), resources);
            case CLASS ->
                new ThreadJob(trial.id(), given, folder, resources, ThreadJob.ofClass(program));
            case FUNCTION ->
                new ThreadJob(
                    trial.id(),
                    given,
                    folder,
                    resources,
                    new PythonFunction(given, folder.files(), resources));
          };
    }
    if (jobEnded) {
      Optional<TrialFailure> failure = job.failure();
      if (failure.isPresent()) {
        boolean justResumed =
            !restoredText.isEmpty()
                && !anyNewLine
                && failure.get().blame() == TrialFailure.Blame.TRIAL;
        throw justResumed
            ? new TrialFailure(
                TrialFailure.Blame.TRIAL_OR_CHECKPOINT, String.valueOf(failure.get().getMessage()))
            : failure.get();
      }
      reports
          .lack()
          .ifPresent(
              lack -> {
                throw new BadInputException(lack);
              });
      finished = true;
    } else if (!program.timeout().isZero() && seconds() * 1000 > program.timeout().toMillis()) {
      throw new BadInputException(
          "it passed its timeout of " + Durations.format(program.timeout()));
    } else {
      jobEnded = job.awaitEnd(POLL);
    }
  }

  @Override
  public Optional<Checkpoint> checkpoint() {
    Job running = job;
    if (running == null
        || folder
            .ifMade()
            .map(paths -> ArrayUtils.isEmpty(paths.checkpoint().toFile().list()))
            .orElse(true)) {
      return Optional.empty();
    }
    try {
      return running.atLastLine(() -> pack(running.lines())).flatMap(packed -> packed);
    } catch (IOException | UncheckedIOException changedMeanwhile) {
      return Optional.empty();
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      return Optional.empty();
    }
  }

  private Optional<Checkpoint> pack(String fresh) throws IOException {
    if (!fresh.endsWith("\n")) {
      return Optional.empty();
    }
    Masking masking = given.masking();
    // Only the texts are masked, since a secret's digits may also stand in a score.
    String lines =
        restoredText
            + TEXT_VALUE
                .matcher(fresh)
                .replaceAll(text -> Matcher.quoteReplacement(masking.apply(text.group())));
    return Optional.of(
        new Checkpoint(
            lines.lines().count(),
            Map.of(),
            SavedState.pack(lines, folder.paths()),
            epochs(),
            new Checkpoint.OpenEpoch(0, 0, 0),
            seconds()));
  }

  @Override
  public boolean finished() {
    return finished;
  }

  @Override
  public boolean endedEarly() {
    return reports.lastStep() < given.epochs();
  }

  @Override
  public double epochsDone() {
    return reports.count();
  }

  @Override
  public List<Epoch> epochs() {
    return reports.epochs(finished);
  }

  @Override
  public TrialResult result() {
    boolean diverged = finished && reports.count() == 0;
    return new TrialResult(
        trial,
        diverged ? Status.DIVERGED : finished ? Status.DONE : Status.PRUNED,
        epochs(),
        null,
        null,
        null,
        diverged ? given.monitor().name() + " was NaN or infinite in every epoch" : null,
        seconds(),
        List.of(),
        Provenance.here(given.engine(), resources.threads()));
  }

  @Override
  public Map<String, Location> artifacts() throws IOException {
    stop();
    Map<String, Location> files = new TreeMap<>();
    Path artifacts = folder.ifMade().map(Job.Paths::artifacts).filter(Files::exists).orElse(null);
    if (artifacts == null) {
      return files;
    }
    try (Stream<Path> all = Files.walk(artifacts, FileVisitOption.FOLLOW_LINKS)) {
      all.filter(Files::isRegularFile)
          .forEach(
              file -> files.put(artifacts.relativize(file).toString(), Location.ofLocal(file)));
    } catch (UncheckedIOException unreadable) {
      throw new BadInputException(
          "its artifacts cannot be read: " + Causes.describe(unreadable), unreadable);
    }
    return files;
  }

  @Override
  public Optional<NamedArrays> model() {
    return Optional.empty();
  }

  @Override
  public byte[] output() {
    stop();
    byte[] printed = job == null ? new byte[0] : job.output();
    return printed.length == 0
        ? printed
        : given.masking().apply(new String(printed, UTF_8)).getBytes(UTF_8);
  }

  private void stop() {
    Optional.ofNullable(job).ifPresent(Job::stop);
  }

  @Override
  public void close() {
    stop();
    folder.delete();
  }

  private double seconds() {
    return secondsBefore + (System.nanoTime() - startNanos) / 1e9;
  }
}
