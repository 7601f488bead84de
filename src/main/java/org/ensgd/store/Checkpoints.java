package org.ensgd.store;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.ensgd.study.Checkpoint;

/**
 * The checkpoints of unfinished trials. Each is named by trial and step, so a slow duplicate of a
 * trial never replaces a later one.
 *
 * <p>An {@link ArrayFile}'s header has trial_id, steps, seconds, metrics and epochs as in a record,
 * and epoch_examples, epoch_loss_sum and epoch_train_seconds of the current epoch. The arrays are
 * parameters, best_parameters, and where used adam_mean, adam_square, history_0 and so on. The
 * bytes are an own objective's metric lines, then the path and content of each of its files, each
 * after its length in four big-endian bytes.
 */
public final class Checkpoints {
  private static final String FOLDER = "checkpoints";

  /** The one before the newest is there in case the newest is damaged. */
  private static final int KEPT = 2;

  private final Storage storage;

  Checkpoints(Storage storage) {
    this.storage = storage;
  }

  public void save(String trialId, Checkpoint checkpoint) throws IOException {
    long steps = checkpoint.steps();
    String name = String.format(Locale.ROOT, "%s/%s.%012d.checkpoint", FOLDER, trialId, steps);
    storage.write(name, Storage.Durability.DURABLE, encode(trialId, checkpoint)::writeTo);
    for (String older : newestFirst(trialId::equals).stream().skip(KEPT).toList()) {
      storage.delete(older);
    }
  }

  /** Is {@link #newest} among those with fewer steps. */
  public Optional<Checkpoint> newest(String trialId, long belowSteps, Consumer<String> warnings)
      throws IOException {
    for (String name :
        newestFirst(trialId::equals).stream().filter(one -> stepsOf(one) < belowSteps).toList()) {
      try {
        Optional<Checkpoint> found =
            storage.read(name, in -> decode(ArrayFile.read(in).ofTrial(trialId)));
        if (found.isPresent()) {
          return found;
        }
      } catch (DamagedFileException damage) {
        storage.copyAside(name);
        storage.delete(name);
        warnings.accept(
            name + " is damaged (" + damage.getMessage() + "), so it was moved to damaged/");
      }
    }
    return Optional.empty();
  }

  /** Returns the steps behind each trial's newest checkpoint, by trial id. */
  public Map<String, Long> steps() throws IOException {
    Map<String, Long> steps = new HashMap<>();
    for (String name : newestFirst(id -> true)) {
      steps.putIfAbsent(trialOf(name), stepsOf(name));
    }
    return steps;
  }

  /** Deletes a trial's checkpoints with at least so many steps. */
  public void deleteFrom(String trialId, long steps) throws IOException {
    for (String name : newestFirst(trialId::equals)) {
      if (stepsOf(name) >= steps) {
        storage.delete(name);
      }
    }
  }

  private static long stepsOf(String name) {
    return Long.parseLong(name.split("\\.", -1)[1]);
  }

  void delete(Predicate<String> trialIds) throws IOException {
    for (String name : newestFirst(trialIds)) {
      storage.delete(name);
    }
  }

  private List<String> newestFirst(Predicate<String> trialIds) throws IOException {
    return storage.list(FOLDER).stream()
        .filter(name -> name.matches("[0-9a-f]+\\.\\d{12}\\.checkpoint"))
        .map(name -> FOLDER + "/" + name)
        .filter(name -> trialIds.test(trialOf(name)))
        .sorted(Comparator.reverseOrder())
        .toList();
  }

  private static String trialOf(String name) {
    return name.substring(FOLDER.length() + 1, name.indexOf('.'));
  }

  private static ArrayFile encode(String trialId, Checkpoint checkpoint) {
    ObjectNode header =
        SealedJson.object()
            .put("trial_id", trialId)
            .put("steps", checkpoint.steps())
            .put("seconds", checkpoint.seconds())
            .put("epoch_examples", checkpoint.openEpoch().examples())
            .put("epoch_loss_sum", checkpoint.openEpoch().lossSum())
            .put("epoch_train_seconds", checkpoint.openEpoch().trainSeconds());
    ResultJson.putEpochs(header, checkpoint.epochs());
    return new ArrayFile(header, checkpoint.arrays(), checkpoint.files());
  }

  private static Checkpoint decode(ArrayFile file) {
    JsonNode header = file.header();
    return new Checkpoint(
        header.path("steps").asLong(),
        file.arrays(),
        file.bytes(),
        ResultJson.readEpochs(header),
        new Checkpoint.OpenEpoch(
            header.path("epoch_examples").asInt(),
            header.path("epoch_loss_sum").asDouble(),
            header.path("epoch_train_seconds").asDouble()),
        header.path("seconds").asDouble());
  }
}
