package org.ensgd.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.ensgd.common.Location;
import org.ensgd.data.cache.PreparedCache;
import org.ensgd.data.cache.PreparedDataCodec;
import org.ensgd.data.encode.Preprocessing;
import org.ensgd.data.files.FileTree;
import org.junit.jupiter.api.Test;

/** The codec, the preprocessing file, the cache and the dataset setting. */
class StoredFormsTest extends DataFixture {
  private int preparations;

  private List<DataRequest> requests() {
    writeAll("cifar100", Samples.cifar());
    return List.of(
        request("csv", write("n.csv", Samples.NUMBERS), "label", "label"),
        request("csv", write("t.csv", Samples.TEXTS), "label", "label", "text", "text"),
        new DataRequest(DataSource.named("cifar100"), 0),
        new DataRequest(DataSource.named("digits"), 0.1, 100));
  }

  private static byte[] encode(PreparedData data) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    PreparedDataCodec.write(data, bytes);
    return bytes.toByteArray();
  }

  private PreparedData decode(byte[] bytes) throws IOException {
    return PreparedDataCodec.open(Files.write(folder.resolve("encoded"), bytes));
  }

  @Test
  void theCodecKeepsEveryBit() throws IOException {
    for (DataRequest request : requests()) {
      PreparedData data = loader().load(request);
      assertThat(decode(encode(data))).usingRecursiveComparison().isEqualTo(data);
    }
  }

  @Test
  void theCodecNoticesEveryChangedOrMissingByte() throws IOException {
    byte[] intact = encode(loader().load(requests().get(1)));
    for (int at = 0; at < intact.length; at++) {
      byte[] changed = intact.clone();
      changed[at] ^= 0x40;
      for (byte[] damaged : List.of(changed, Arrays.copyOf(intact, at))) {
        assertThatIOException().isThrownBy(() -> decode(damaged));
      }
    }
  }

  @Test
  void storedPreprocessingGivesATrialsOwnExamplesAgain() {
    for (DataRequest request : requests()) {
      PreparedData data = loader().load(request);
      Preprocessing stored = Preprocessing.fromJson(data.preprocessing().toJson(), "model.json");
      assertThat(loader().read(request, stored, Part.TEST).examples())
          .usingRecursiveComparison()
          .isEqualTo(data.test());
    }
  }

  @Test
  void version1PreprocessingAppliesToANewFile() {
    String json =
        """
        {"version": 1, "classes": ["no", "yes"], "input":
          {"kind": "standardize", "columns": ["b", "a"], "means": [1, 2], "deviations": [2, 4]}}""";
    Preprocessing stored = Preprocessing.fromJson(json, "model.json");
    DataRequest oneClass =
        request("csv", write("new.csv", "A,B,c,label\n\n10,2,5,yes\n"), "label", "label");
    TracedExamples rows = loader().read(oneClass, stored, Part.ALL);
    assertThat(features(rows.examples(), 0)).containsExactly(0.5f, 2);
    assertThat(labels(rows.examples())).containsExactly(1);
    assertThat(rows.origins()).containsExactly(folder.resolve("new.csv") + ", line 3");
    write("new.csv", "a,label\n1,yes\n");
    assertRefused(
        () -> loader().read(oneClass, stored, Part.ALL), "new.csv", "needs the column 'b'");
    assertRefused(
        () -> Preprocessing.fromJson(json.replace(": 1,", ": 4,"), "model.json"),
        "model.json",
        "newer release");
    assertRefused(
        () -> Preprocessing.fromJson(json.replace("[1, 2]", "[1]"), "model.json"),
        "model.json",
        "'means'");
  }

  /** These hashes are part of stored trials' ids. If one changes, users' results go stale. */
  @Test
  void contentHashesOfTextsAndImagesStayWhatTheFirstReleaseGave() {
    assertThat(
            requests().stream()
                .skip(1)
                .map(request -> loader().load(request).contentHash().substring(0, 16)))
        .containsExactly("04a09f0180d0c3f7", "78b47e3800ec2d20", "196a0a9c64eb438d");
  }

  private PreparedData viaCache(PreparedCache cache, DataRequest request) {
    List<FileTree> files = List.of(new FileTree(Location.of(request.source().train(), HADOOP)));
    return cache.get(
        request,
        files,
        () -> {
          preparations++;
          return loader().load(request);
        });
  }

  @Test
  void theCacheGoesByContentAndNotByDateOrSize() throws IOException {
    PreparedCache cache = new PreparedCache(folder.resolve("cache"), 0, 1 << 20);
    DataRequest request = requests().get(0);
    String hash = viaCache(cache, request).contentHash();
    Files.setLastModifiedTime(folder.resolve("n.csv"), FileTime.fromMillis(0));
    assertThat(viaCache(cache, request).contentHash()).isEqualTo(hash);
    assertThat(preparations).isEqualTo(1);
    Files.setLastModifiedTime(
        folder.resolve(write("n.csv", Samples.NUMBERS.replace("1.5", "1.6"))),
        FileTime.fromMillis(0));
    assertThat(viaCache(cache, request).contentHash()).isNotEqualTo(hash);
    assertThat(viaCache(cache, new DataRequest(request.source(), 0.25)).validation().count())
        .isEqualTo(1);
  }

  @Test
  void aDamagedFullOrUnwritableCacheOnlyCostsTime() throws IOException {
    Path entries = folder.resolve("cache");
    PreparedCache cache = new PreparedCache(entries, 0, 1);
    DataRequest request = requests().get(0);
    String hash = viaCache(cache, request).contentHash();
    Files.write(entries.toFile().listFiles()[0].toPath(), new byte[50]);
    assertThat(viaCache(cache, request).contentHash()).isEqualTo(hash);
    viaCache(cache, requests().get(1));
    assertThat(entries.toFile().list()).hasSize(1);
    assertThat(viaCache(new PreparedCache(folder.resolve("n.csv"), 0, 1), request).contentHash())
        .isEqualTo(hash);
  }

  @Test
  void theSettingIsResolvedCheckedAndReadBack() {
    DataSource source =
        DataSource.of(
            Map.of("Format", "CSV", "train", "../iris/train.csv", "label", 4, "text", "a"),
            "s3a://bucket/sweeps");
    assertThat(source.train()).isEqualTo("s3a://bucket/iris/train.csv");
    assertThat(source.name()).isEqualTo("iris/train.csv");
    assertThat(DataSource.of(source.toSetting(), "/elsewhere")).isEqualTo(source);
    assertRefused(() -> DataSource.named("mnist"), "unknown dataset 'mnist'");
    assertRefused(() -> request("csv", "a.csv"), "needs 'label'");
    assertRefused(() -> request("csv", "a.csv", "lable", "y"), "'lable'", "label");
    assertRefused(() -> request("idx", "a", "text", "y"), "'text' is only for tables");
    assertRefused(
        () -> request("image_folders", "a", "image_size", "big"), "'image_size'", "'big'");
  }
}
