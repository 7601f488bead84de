package org.ensgd.data;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.hadoop.conf.Configuration;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.ensgd.common.BadInputException;
import org.ensgd.data.cache.PreparedCache;
import org.ensgd.data.encode.TfIdf;
import org.ensgd.data.examples.Examples;
import org.ensgd.data.examples.SparseExamples;
import org.ensgd.data.files.HeapLimit;
import org.ensgd.testing.Workbooks;
import org.junit.jupiter.api.io.TempDir;

/** A folder for a test's files, and short ways to write and load them. */
abstract class DataFixture {
  static final Supplier<Configuration> HADOOP = Configuration::new;

  @TempDir Path folder;

  DataLoader loader(Object dataDirectory, HeapLimit heap) {
    return new DataLoader(
        dataDirectory.toString(), HADOOP, new PreparedCache(folder.resolve(".cache")), heap);
  }

  DataLoader loader() {
    return loader(folder, HeapLimit.OF_THIS_JVM);
  }

  /** Asks for all training rows, without a validation part. */
  DataRequest request(String format, String train, Object... keysAndValues) {
    Map<Object, Object> setting = new HashMap<>(Map.of("format", format, "train", train));
    for (int at = 0; at < keysAndValues.length; at += 2) {
      setting.put(keysAndValues[at], keysAndValues[at + 1]);
    }
    return new DataRequest(DataSource.of(setting, folder.toString()), 0);
  }

  PreparedData load(String format, String train, Object... keysAndValues) {
    return loader().load(request(format, train, keysAndValues));
  }

  /** Reads a table whose label is "label", and tests on all its rows, so that none is split off. */
  PreparedData whole(String file, Object... keysAndValues) {
    return loader().load(wholeRequest(file, keysAndValues));
  }

  DataRequest wholeRequest(String file, Object... keysAndValues) {
    List<Object> keys = new ArrayList<>(List.of("label", "label", "test", file));
    keys.addAll(Arrays.asList(keysAndValues));
    return request("auto", file, keys.toArray());
  }

  /** Writes a CSV file whose rows are made from their numbers. */
  String csv(String name, String header, int rows, IntFunction<String> row) {
    return write(
        name, IntStream.range(0, rows).mapToObj(row).collect(joining("\n", header + "\n", "\n")));
  }

  /** Unpacks the files that {@code make_saved.py} wrote. */
  void unpackSaved() throws IOException {
    Workbooks.unpack("data/saved.zip", folder);
  }

  static String warnings(PreparedData data) {
    return String.join("\n", data.warnings());
  }

  PreparedData loadNamed(String name, String dataDirectory) {
    return loader(folder.resolve(dataDirectory), HeapLimit.OF_THIS_JVM)
        .load(new DataRequest(DataSource.named(name), 0));
  }

  String write(String name, String text) {
    return write(name, text.getBytes(UTF_8));
  }

  String write(String name, byte[] bytes) {
    try {
      Files.createDirectories(folder.resolve(name).getParent());
      Files.write(folder.resolve(name), bytes);
      return name;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  String writeAll(String root, Map<String, byte[]> files) {
    files.forEach((name, bytes) -> write(root + "/" + name, bytes));
    return root;
  }

  static byte[] bytes(String text) {
    return text.getBytes(UTF_8);
  }

  static byte[] gzip(byte[] bytes) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream output = new GZIPOutputStream(packed)) {
      output.write(bytes);
    }
    return packed.toByteArray();
  }

  static byte[] tar(String prefix, Map<String, byte[]> files) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (TarArchiveOutputStream tar = new TarArchiveOutputStream(packed, "UTF-8")) {
      for (Map.Entry<String, byte[]> file : files.entrySet()) {
        TarArchiveEntry entry = new TarArchiveEntry(prefix + file.getKey(), true);
        entry.setSize(file.getValue().length);
        entry.setModTime(0);
        tar.putArchiveEntry(entry);
        tar.write(file.getValue());
        tar.closeArchiveEntry();
      }
    }
    return packed.toByteArray();
  }

  static byte[] zip(String prefix, Map<String, byte[]> files) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(packed)) {
      for (Map.Entry<String, byte[]> file : files.entrySet()) {
        ZipEntry entry = new ZipEntry(prefix + file.getKey());
        entry.setTime(0);
        zip.putNextEntry(entry);
        zip.write(file.getValue());
      }
    }
    return packed.toByteArray();
  }

  static float[] features(Examples examples, int example) {
    float[] features = new float[examples.shape().size()];
    examples.copyFeatures(example, features, 0);
    return features;
  }

  static List<Integer> labels(Examples examples) {
    return IntStream.range(0, examples.count()).mapToObj(examples::label).toList();
  }

  /** Returns the terms of a training example, in alphabetical order. */
  static List<String> terms(PreparedData data, int example) {
    List<String> vocabulary = ((TfIdf) data.preprocessing().transform()).terms();
    return IntStream.of(((SparseExamples) data.train()).indices(example))
        .mapToObj(vocabulary::get)
        .toList();
  }

  static void assertRefused(ThrowingCallable action, String... messageParts) {
    assertThatThrownBy(action)
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(messageParts);
  }
}
