import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.LocalDateTime;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveOutputStream;
import org.apache.commons.compress.archivers.zip.ZipFile;

/** Makes the slim jar, and the wheel that holds it: Wheel.java VERSION PLATFORM FOLDER. */
final class Wheel {
  private static final Path SOURCES = Path.of("src/main/python");
  private static final String TAG = "py3-none-any";

  private Wheel() {}

  public static void main(String[] args) throws IOException, NoSuchAlgorithmException {
    String version = args[0].replace("-SNAPSHOT", ".dev0");
    String info = "ensgd-" + version + ".dist-info/";
    Map<String, byte[]> files = new LinkedHashMap<>();
    try (Stream<Path> listed = Files.list(SOURCES.resolve("ensgd"))) {
      for (Path file : listed.filter(Files::isRegularFile).sorted().toList()) {
        files.put("ensgd/" + file.getFileName(), Files.readAllBytes(file));
      }
    }
    files.put("ensgd/ensgd.jar", Files.readAllBytes(slimJar(Path.of(args[2]), args[0], args[1])));
    for (String name : List.of("jvm.options", "kernel.options")) {
      files.put("ensgd/" + name, Files.readAllBytes(Path.of("conf", name)));
    }
    files.put(
        info + "entry_points.txt",
        "[console_scripts]\nensgd = ensgd.__main__:main\n".getBytes(UTF_8));
    files.put(info + "LICENSE", Files.readAllBytes(Path.of("LICENSE")));
    files.put(info + "NOTICE", Files.readAllBytes(Path.of("NOTICE")));
    String metadata = Files.readString(SOURCES.resolve("METADATA")).replace("@VERSION@", version);
    files.put(info + "METADATA", metadata.getBytes(UTF_8));
    String wheel =
        "Wheel-Version: 1.0\nGenerator: ensgd\nRoot-Is-Purelib: true\nTag: " + TAG + "\n";
    files.put(info + "WHEEL", wheel.getBytes(UTF_8));
    files.put(info + "RECORD", (record(files) + info + "RECORD,,\n").getBytes(UTF_8));

    Path target = Path.of(args[2], "ensgd-%s-%s.whl".formatted(version, TAG));
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(target))) {
      // Nearly all of it is the jar, which is compressed already.
      zip.setLevel(Deflater.NO_COMPRESSION);
      for (Map.Entry<String, byte[]> file : files.entrySet()) {
        ZipEntry entry = new ZipEntry(file.getKey());
        entry.setTimeLocal(LocalDateTime.of(2000, 1, 1, 0, 0));
        zip.putNextEntry(entry);
        zip.write(file.getValue());
      }
    }
  }

  /** Copies the entries as they are compressed; shading a second time would take a minute. */
  private static Path slimJar(Path folder, String version, String platform) throws IOException {
    Path slim = folder.resolve("ensgd-" + version + "-slim.jar");
    try (ZipFile whole =
            ZipFile.builder().setPath(folder.resolve("ensgd-" + version + "-all.jar")).get();
        ZipArchiveOutputStream out =
            new ZipArchiveOutputStream(new BufferedOutputStream(Files.newOutputStream(slim)))) {
      whole.copyRawEntries(out, entry -> !entry.getName().contains("/" + platform + "/"));
    }
    return slim;
  }

  private static String record(Map<String, byte[]> files) throws NoSuchAlgorithmException {
    MessageDigest sha256 = MessageDigest.getInstance("SHA-256");
    Base64.Encoder base64 = Base64.getUrlEncoder().withoutPadding();
    StringBuilder lines = new StringBuilder();
    files.forEach(
        (name, bytes) ->
            lines.append(
                "%s,sha256=%s,%s\n"
                    .formatted(name, base64.encodeToString(sha256.digest(bytes)), bytes.length)));
    return lines.toString();
  }
}
