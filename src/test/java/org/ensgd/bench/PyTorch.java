package org.ensgd.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.BufferedReader;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.io.FileUtils;
import org.ensgd.data.examples.PixelExamples;
import org.ensgd.data.examples.SparseExamples;
import org.ensgd.model.Noise;

/** The PyTorch script in a process that sleeps between its turns. It gets our very examples. */
final class PyTorch implements AutoCloseable {
  private final Path folder = Files.createTempDirectory("ensgd-bench");
  private final Process process;
  private final BufferedReader answers;
  private final PrintWriter requests;
  private final String version;
  private final Map<String, String> variants = new TreeMap<>();

  PyTorch(String python) throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(
            python,
            System.getProperty("ensgd.home", ".") + "/src/test/python/torch_baseline.py",
            folder.toString());
    builder.environment().putAll(Map.of("OMP_NUM_THREADS", "1", "OPENBLAS_NUM_THREADS", "1"));
    // Otherwise glibc hands large tensors back to the system after every step.
    builder.environment().put("MALLOC_TRIM_THRESHOLD_", "1073741824");
    builder.environment().put("MALLOC_MMAP_THRESHOLD_", "33554432");
    process = builder.redirectError(ProcessBuilder.Redirect.INHERIT).start();
    answers = process.inputReader(UTF_8);
    requests = new PrintWriter(process.outputWriter(UTF_8), true);
    version = answer();
  }

  void share(Workload work) throws IOException {
    try (DataOutputStream labels = open(work, "labels");
        DataOutputStream pixels = open(work, "pixels");
        DataOutputStream lengths = open(work, "lengths");
        DataOutputStream indices = open(work, "indices");
        DataOutputStream values = open(work, "values")) {
      for (int example = 0; example < work.train().count(); example++) {
        labels.writeInt(Integer.reverseBytes(work.train().label(example)));
        if (work.train() instanceof PixelExamples images) {
          pixels.write(images.pixels(example));
        } else if (work.train() instanceof SparseExamples text) {
          lengths.writeInt(Integer.reverseBytes(text.indices(example).length));
          for (int entry = 0; entry < text.indices(example).length; entry++) {
            indices.writeInt(Integer.reverseBytes(text.indices(example)[entry]));
            values.writeInt(
                Integer.reverseBytes(Float.floatToIntBits(text.values(example)[entry])));
          }
        }
      }
    }
  }

  double secondsPerEpoch(Workload work, Noise noise, int steps) {
    int draws = noise.method() == Noise.Method.NONE ? 0 : noise.samples();
    requests.println(work.name() + " " + draws + " " + work.batch() + " " + steps);
    String[] answer = answer().split(" ", 2);
    variants.put(work.name() + ", s = " + draws + ", batch " + work.batch(), answer[1]);
    return Double.parseDouble(answer[0]) * work.stepsPerEpoch() / steps;
  }

  @Override
  public String toString() {
    return "PyTorch " + version + " " + variants;
  }

  @Override
  public void close() throws IOException {
    process.destroy();
    FileUtils.deleteDirectory(folder.toFile());
  }

  private DataOutputStream open(Workload work, String part) throws IOException {
    Path file = folder.resolve(work.data().name() + "." + part);
    return new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file)));
  }

  private String answer() {
    try {
      String line = answers.readLine();
      if (line == null) {
        throw new IOException("the PyTorch script ended; its error is above");
      }
      return line;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
