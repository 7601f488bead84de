package org.ensgd.objective.own;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.collections4.CollectionUtils;
import org.apache.commons.io.function.IOBiConsumer;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Location;
import org.ensgd.common.Masking;
import org.ensgd.study.Payload;

/**
 * Files by their relative paths, packed into bytes that depend on nothing but names and content.
 */
public final class ShippedFiles implements Payload {
  /** The most that {@code files}, or a checkpoint, may hold. */
  static final long MOST_BYTES = 512L << 20;

  /** The folder of a Python function's files, in its worker's own folder. */
  static final String FUNCTION = ".ensgd-function";

  private static final Pattern SCRIPT =
      Pattern.compile("(?i).*\\.(py|sh|bash|r|jl|js|ts|rb|pl|lua|java|scala|kt|sql|m)");
  private static final int LARGEST_KEPT_SCRIPT = 256 << 10;
  private static final int MOST_KEPT_SCRIPTS = 200;

  private final byte[] packed;

  /**
   * A Python function's files. They are not hashed, since two pickles of one function differ; its
   * fingerprint is among the inputs.
   */
  private final byte[] function;

  private final String hash;
  private final Map<String, byte[]> scripts = new TreeMap<>();

  private ShippedFiles(byte[] packed, byte[] function) {
    this.packed = packed;
    this.function = function;
    hash = DigestUtils.sha256Hex(packed);
  }

  /** Reads what {@link #writeTo} wrote. */
  static ShippedFiles readFrom(Path file) throws IOException {
    try (DataInputStream in = new DataInputStream(Files.newInputStream(file))) {
      return new ShippedFiles(in.readNBytes(in.readInt()), in.readAllBytes());
    }
  }

  /**
   * Packs the files. The hash covers the program and its other inputs too, so that two programs
   * never share a mean.
   *
   * @param sources those of which the small scripts are kept with the results
   */
  static ShippedFiles of(
      Program program,
      List<String> inputHashes,
      SortedMap<String, Location> files,
      SortedMap<String, Location> function,
      SortedMap<String, Location> sources)
      throws IOException {
    long bytes = 0;
    for (Location file : CollectionUtils.union(files.values(), function.values())) {
      bytes += file.size();
    }
    if (bytes > MOST_BYTES) {
      throw new BadInputException(
          "files hold more than 512 MB; put data where the executors see it, and pass its path as a parameter");
    }
    ShippedFiles shipped =
        new ShippedFiles(
            pack(program.identity() + String.join("", inputHashes), files), pack("", function));
    Masking masking = program.masking(List.of());
    for (Map.Entry<String, Location> source : sources.entrySet()) {
      if (SCRIPT.matcher(source.getKey()).matches()
          && source.getValue().size() <= LARGEST_KEPT_SCRIPT
          && shipped.scripts.size() < MOST_KEPT_SCRIPTS) {
        try (InputStream in = source.getValue().open(0)) {
          String text = masking.apply(new String(in.readAllBytes(), UTF_8));
          shipped.scripts.put(source.getKey(), Masking.literals(text).getBytes(UTF_8));
        }
      }
    }
    return shipped;
  }

  @Override
  public Map<String, byte[]> scripts() {
    return scripts;
  }

  private static byte[] pack(String heading, SortedMap<String, Location> files) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutputStream out = new DataOutputStream(bytes);
    put(out, heading.getBytes(UTF_8));
    for (Map.Entry<String, Location> file : files.entrySet()) {
      put(out, file.getKey().getBytes(UTF_8));
      try (InputStream in = file.getValue().open(0)) {
        put(out, in.readAllBytes());
      }
    }
    return bytes.toByteArray();
  }

  /** Passes on each name and content, and returns the heading. */
  static String read(byte[] packed, IOBiConsumer<String, byte[]> reader) throws IOException {
    DataInputStream in = new DataInputStream(new ByteArrayInputStream(packed));
    String heading = new String(in.readNBytes(in.readInt()), UTF_8);
    while (in.available() > 0) {
      reader.accept(new String(in.readNBytes(in.readInt()), UTF_8), in.readNBytes(in.readInt()));
    }
    return heading;
  }

  void unpack(Path folder) throws IOException {
    read(packed, into(folder));
  }

  /** Writes the folder {@link #FUNCTION}, which a worker needs once and not for every trial. */
  void unpackFunction(Path folder) throws IOException {
    read(function, into(folder));
  }

  private static IOBiConsumer<String, byte[]> into(Path folder) {
    return (name, content) -> {
      Path file = inside(folder, name);
      Files.createDirectories(file.resolveSibling(""));
      Files.write(file, content);
    };
  }

  static Path inside(Path folder, String name) {
    Path file = folder.resolve(name).normalize();
    if (!file.startsWith(folder)) {
      throw new BadInputException("a stored file would land outside its folder, at " + file);
    }
    return file;
  }

  static void put(DataOutputStream out, byte[] bytes) throws IOException {
    out.writeInt(bytes.length);
    out.write(bytes);
  }

  @Override
  public String hash() {
    return hash;
  }

  @Override
  public void writeTo(OutputStream out) throws IOException {
    put(new DataOutputStream(out), packed);
    out.write(function);
  }
}
