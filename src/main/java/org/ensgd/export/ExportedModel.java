package org.ensgd.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Causes;
import org.ensgd.common.Decimals;
import org.ensgd.common.Location;
import org.ensgd.common.Scratch;
import org.ensgd.data.DataLoader;
import org.ensgd.data.encode.Migration;
import org.ensgd.data.encode.Preprocessing;
import org.ensgd.engine.dl4j.Dl4jZip;
import org.ensgd.export.onnx.OnnxModel;
import org.ensgd.model.Ensemble;
import org.ensgd.model.Network;
import org.ensgd.objective.network.WeightsHash;
import org.ensgd.score.Decision;
import org.ensgd.store.DamagedFileException;
import org.ensgd.store.ResultJson;
import org.ensgd.study.TrialResult;

/**
 * A model as an ONNX file or a standard DL4J zip. Both also hold the trial and its preprocessing.
 */
public final class ExportedModel {
  private static final ObjectMapper MAPPER = new ObjectMapper();
  private static final int VERSION = 1;
  private static final String TRIAL = "ensgd-trial.json";
  private static final String PREPROCESSING = "ensgd-preprocessing.json";
  private static final String DECISION = "decision";
  private static final int LARGEST_JSON = 128 << 20;
  private static final int LARGEST_ARRAY_HEADER = 1024;

  /** Makes the bytes depend on the model alone. */
  private static final LocalDateTime ENTRY_TIME = LocalDateTime.of(2000, 1, 1, 0, 0);

  /** What {@link #TRIAL} holds. */
  private record Described(TrialResult result, JsonNode decision) {}

  private ExportedModel() {}

  public static boolean isNamedOnnx(Location file) {
    return file.name().matches("(?is).*\\.onnx");
  }

  /**
   * Writes the file in one step, in the format that its name tells. It replaces an earlier export,
   * and nothing else.
   *
   * @param loader finds the columns' names for a model that was stored without them
   */
  public static void write(
      StoredModel model, Location file, DataLoader loader, Consumer<String> warnings) {
    try {
      Optional<String> lacked = model.lackedByDl4j();
      if (!isNamedOnnx(file) && lacked.isPresent()) {
        throw new BadInputException(
            "a DL4J zip cannot hold %s; export to a name that ends in .onnx, or train with model: mlp"
                .formatted(lacked.get()));
      }
      if (!isReplaceable(file)) {
        throw new BadInputException(
            file
                + " exists and is not an exported model; name a new file, such as model"
                + (isNamedOnnx(file) ? ".onnx" : ".zip"));
      }
      // A temporary file would pass on its owner-only permissions.
      Path scratch = Scratch.folder("export");
      Path whole = scratch.resolve("model");
      try {
        if (isNamedOnnx(file)) {
          Files.write(whole, onnx(model, spelled(model, loader, warnings)).bytes());
        } else {
          writeZip(model, whole);
        }
        file.replaceWith(whole);
      } finally {
        Files.deleteIfExists(whole);
        Files.delete(scratch);
      }
    } catch (IOException failure) {
      throw new BadInputException(
          "cannot write %s (%s); check the path, its permissions and its space"
              .formatted(file, Causes.describe(failure)),
          failure);
    }
  }

  /** Reads a file that {@link #write} wrote, and checks it against {@code weights_sha256}. */
  public static StoredModel read(Location file) throws IOException {
    if (!file.exists() || file.isFolder()) {
      throw new BadInputException(file + " is no file; name a model that 'ensgd export' wrote");
    }
    try {
      return checked(isOurOnnx(file) ? readOnnx(file) : readZip(file));
    } catch (DamagedFileException | ZipException | EOFException damage) {
      throw new BadInputException(
          "%s is damaged (%s); export the model again".formatted(file, damage.getMessage()),
          damage);
    }
  }

  private static boolean isReplaceable(Location file) throws IOException {
    if (!file.exists()) {
      return true;
    }
    try {
      return !file.isFolder()
          && (file.size() == 0 || isOurOnnx(file) || entry(file, TRIAL, LARGEST_JSON).isPresent());
    } catch (DamagedFileException | ZipException | EOFException unknownContent) {
      return false;
    }
  }

  private static boolean isOurOnnx(Location file) throws IOException {
    try (InputStream content = file.open(0)) {
      return OnnxModel.startsAsOurs(content);
    }
  }

  private static Preprocessing spelled(
      StoredModel model, DataLoader loader, Consumer<String> warnings) {
    if (!Migration.lacksNames(model.preprocessing())) {
      return model.preprocessing();
    }
    try {
      return Migration.withNames(
          model.preprocessing(),
          loader.load(model.settings().data()).preprocessing().schema().names());
    } catch (BadInputException gone) {
      warnings.accept(
          "the model was stored without its columns' spelling, and its training data is gone;"
              + " the inputs are named in lower case, without spaces, hyphens and underscores");
      return model.preprocessing();
    }
  }

  private static OnnxModel onnx(StoredModel model, Preprocessing preprocessing) {
    Map<String, String> metadata = new HashMap<>();
    if (preprocessing.regression()) {
      metadata.put("target", preprocessing.target().name());
    } else {
      metadata.put("classes", MAPPER.valueToTree(preprocessing.classNames()).toString());
    }
    model
        .decision()
        .threshold()
        .ifPresent(above -> metadata.put("threshold", Decimals.shortest(above)));
    metadata.put("trial_id", model.result().id());
    metadata.put("data_hash", model.result().trial().dataHash());
    metadata.put("weights_sha256", String.valueOf(model.result().weightsSha256()));
    metadata.put(TRIAL, trialJson(model));
    metadata.put(PREPROCESSING, preprocessing.toJson());
    return OnnxModel.of(
        model.ensemble(),
        model.parameters(),
        model.decision(),
        preprocessing,
        model.settings().data().source(),
        metadata);
  }

  private static String trialJson(StoredModel model) {
    ObjectNode trial = MAPPER.createObjectNode().put("version", VERSION);
    if (!model.decision().isLikeliest()) {
      trial.set(DECISION, MAPPER.valueToTree(model.decision().offsets()));
    }
    return trial.set("result", ResultJson.write(model.result())).toString();
  }

  private static void writeZip(StoredModel model, Path target) throws IOException {
    try (ZipOutputStream zip =
        new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(target)))) {
      // First, so that even a file that was cut short is known for an export.
      put(zip, TRIAL, trialJson(model).getBytes(UTF_8));
      put(zip, PREPROCESSING, model.preprocessing().toJson().getBytes(UTF_8));
      for (Map.Entry<String, byte[]> entry :
          Dl4jZip.entries(model.network(), model.parameters(), model.preprocessing()).entrySet()) {
        put(zip, entry.getKey(), entry.getValue());
      }
    }
  }

  private static void put(ZipOutputStream zip, String name, byte[] content) throws IOException {
    ZipEntry entry = new ZipEntry(name);
    entry.setTimeLocal(ENTRY_TIME);
    zip.putNextEntry(entry);
    zip.write(content);
  }

  private static StoredModel checked(StoredModel model) throws DamagedFileException {
    if (!WeightsHash.of(model.parameters()).equals(model.result().weightsSha256())) {
      throw new DamagedFileException("its weights are not those of trial " + model.result().id());
    }
    return model;
  }

  private static StoredModel readOnnx(Location file) throws IOException {
    OnnxModel onnx;
    try (InputStream content = file.open(0)) {
      onnx = OnnxModel.read(content);
    }
    Described trial = describe(file, onnx.metadata(TRIAL).getBytes(UTF_8));
    Preprocessing preprocessing =
        Preprocessing.fromJson(onnx.metadata(PREPROCESSING), file.toString());
    Ensemble ensemble = StoredModel.ensembleOf(trial.result(), preprocessing);
    return new StoredModel(
        trial.result(),
        ensemble,
        onnx.parameters(ensemble),
        readDecision(trial.decision(), ensemble),
        preprocessing);
  }

  private static Decision readDecision(JsonNode stored, Ensemble ensemble) throws IOException {
    float[] offsets = new float[stored.isMissingNode() ? 0 : ensemble.network().classes()];
    for (int label = 0; label < offsets.length; label++) {
      if (!stored.path(label).isNumber()) {
        throw new DamagedFileException("it lacks a class's threshold");
      }
      offsets[label] = stored.path(label).floatValue();
    }
    return new Decision(offsets);
  }

  private static StoredModel readZip(Location file) throws IOException {
    Optional<byte[]> json = entry(file, TRIAL, LARGEST_JSON);
    if (json.isEmpty()) {
      throw new BadInputException(
          file + " is not a model that 'ensgd export' wrote; name one, or a folder and a trial");
    }
    Described trial = describe(file, json.get());
    Preprocessing preprocessing =
        Preprocessing.fromJson(
            new String(required(file, PREPROCESSING, LARGEST_JSON), UTF_8), file.toString());
    Ensemble ensemble = StoredModel.ensembleOf(trial.result(), preprocessing);
    Network network = ensemble.network();
    long floatBytes = (long) network.parameterCount() * Float.BYTES;
    byte[] coefficients = required(file, Dl4jZip.COEFFICIENTS, floatBytes + LARGEST_ARRAY_HEADER);
    if (coefficients.length < floatBytes) {
      throw new DamagedFileException("it has too few weights");
    }
    return new StoredModel(
        trial.result(),
        ensemble,
        Dl4jZip.parameters(network, coefficients),
        readDecision(trial.decision(), ensemble),
        preprocessing);
  }

  private static Described describe(Location file, byte[] json) throws IOException {
    try {
      JsonNode trial = MAPPER.readTree(json);
      if (trial.path("version").asInt() <= VERSION) {
        return new Described(ResultJson.read(trial.path("result")), trial.path(DECISION));
      }
    } catch (BadInputException explained) {
      throw new BadInputException(file + ": " + explained.getMessage(), explained);
    } catch (JsonProcessingException | IllegalArgumentException | DateTimeException malformed) {
      throw new DamagedFileException(TRIAL + " does not describe a trial");
    }
    throw new BadInputException(file + " was exported by a newer release; upgrade ensgd");
  }

  private static byte[] required(Location file, String name, long mostBytes) throws IOException {
    return entry(file, name, mostBytes)
        .orElseThrow(() -> new DamagedFileException("it lacks " + name));
  }

  private static Optional<byte[]> entry(Location file, String name, long mostBytes)
      throws IOException {
    try (ZipInputStream zip = new ZipInputStream(new BufferedInputStream(file.open(0)))) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        if (entry.getName().equals(name)) {
          byte[] content = zip.readNBytes((int) Math.min(mostBytes, Integer.MAX_VALUE));
          // Reading past the end also checks the entry's checksum.
          if (zip.read() != -1) {
            throw new DamagedFileException(name + " is too long");
          }
          return Optional.of(content);
        }
      }
      return Optional.empty();
    } catch (IllegalArgumentException malformed) {
      throw new DamagedFileException("the name of an entry is unreadable");
    }
  }
}
