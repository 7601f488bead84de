package org.ensgd.objective.own;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.io.FilenameUtils;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Causes;
import org.ensgd.common.Location;
import org.ensgd.common.Masking;
import org.jspecify.annotations.Nullable;

/**
 * The files that decide a program's results. All count in the trials' ids, so that an edit never
 * leaves a stale result: those under {@code files} and {@code inputs}, and those that a word of the
 * command or a parameter names.
 */
public final class NamedFiles {
  /** Reading more than this at every start would keep users waiting; file times stand in. */
  private static final long MOST_HASHED_BYTES = 1L << 30;

  private static final int MOST_FILES = 2_000_000;
  private static final int HASH_DIGITS = 16;

  /** These differ between machines that give the same results. */
  private static final Pattern INTERPRETER =
      Pattern.compile(
          ".*/bin/(python[\\d.]*|(ba|da|z)?sh|env|Rscript|java|node|julia|perl|ruby|uv|conda|torchrun|timeout|nice)");

  private static final Pattern NO_DATA =
      Pattern.compile("/+|/(tmp|var/tmp)/*|/(dev|proc|sys)(/(?!shm/.).*)?");

  /**
   * The paths of an {@code objective} block, as written.
   *
   * @param folder what relative ones start from
   * @param outputs what the program writes to, which never counts
   */
  public record Listed(
      Location folder, List<String> files, List<String> inputs, List<String> outputs) {}

  private final Location folder;
  private final Function<String, Location> locator;
  private final List<String> outputs;
  private final SortedMap<String, Location> toShip = new TreeMap<>();
  private final Map<String, Optional<String>> hashByText = new ConcurrentHashMap<>();
  private final ShippedFiles shipped;

  /**
   * Reads all that does not depend on the parameters.
   *
   * @throws BadInputException if a listed file is missing or unreadable, or there is too much
   */
  public NamedFiles(Program program, Listed listed, Function<String, Location> locator) {
    this.folder = listed.folder();
    this.locator = locator;
    this.outputs = listed.outputs().stream().map(path -> locate(path).toString()).toList();
    SortedMap<String, Location> function = new TreeMap<>();
    try {
      for (String path : listed.files()) {
        if (program.kind() == Program.Kind.FUNCTION) {
          walk(ShippedFiles.FUNCTION, existing(locate(path), "files"), function);
          continue;
        }
        String name = below(path);
        if (name == null) {
          throw new BadInputException(
              "files must lie below the sweep file's folder, and '"
                  + path
                  + "' does not; move it there, or list it under inputs");
        }
        walk(name, existing(folder.child(name), "files"), toShip);
      }
      List<String> words = program.command().stream().flatMap(NamedFiles::pathsIn).toList();
      for (String word : words) {
        String name = below(word);
        if (name != null
            && mayBePath(word)
            && isFile(folder.child(name))
            && !isOutput(folder.child(name))) {
          toShip.put(name, folder.child(name));
        }
      }
      List<String> hashes = new ArrayList<>();
      for (String path : listed.inputs()) {
        hashes.add(hash(existing(locate(path), "inputs")));
      }
      words.stream()
          .filter(word -> word.startsWith("/"))
          .forEach(word -> hashOfNamed(word).ifPresent(hashes::add));
      SortedMap<String, Location> scripts = new TreeMap<>(toShip);
      for (String word : words) {
        if (word.startsWith("/") && hashOfNamed(word).isPresent() && isFile(locate(word))) {
          scripts.putIfAbsent(locate(word).name(), locate(word));
        }
      }
      shipped = ShippedFiles.of(program, hashes, toShip, function, scripts);
    } catch (IOException unreadable) {
      throw unreadable(unreadable);
    }
  }

  public ShippedFiles shipped() {
    return shipped;
  }

  /** Returns, by key, a hash of the files that a parameter names and that are not shipped. */
  public Map<String, String> hashes(Map<String, Object> values) {
    Map<String, String> hashes = new HashMap<>();
    values.forEach(
        (key, value) -> {
          if ((value instanceof String || value instanceof Literal) && !Masking.isSecret(key)) {
            List<String> named =
                texts(OwnParameters.json(value))
                    .flatMap(text -> hashOfNamed(text).stream())
                    .toList();
            if (!named.isEmpty()) {
              hashes.put(
                  key, DigestUtils.sha256Hex(String.join(" ", named)).substring(0, HASH_DIGITS));
            }
          }
        });
    return hashes;
  }

  private static Stream<String> texts(JsonNode value) {
    return value.isTextual()
        ? Stream.of(value.asText())
        : StreamSupport.stream(value.spliterator(), false).flatMap(NamedFiles::texts);
  }

  /** Returns the word, and its parts as in {@code --data=/x} or {@code sh -c "run /x"}. */
  private static Stream<String> pathsIn(String word) {
    return Stream.concat(Stream.of(word), Stream.of(word.split("[=\\s]+", -1))).distinct();
  }

  private static boolean mayBePath(String text) {
    return text.matches("[^\\p{Cntrl}]{1,1000}") && !text.matches("[./]+") && !text.contains("://");
  }

  private Optional<String> hashOfNamed(String text) {
    return hashByText.computeIfAbsent(
        text,
        unused -> {
          if (!mayBePath(text)
              || INTERPRETER.matcher(text).matches()
              || NO_DATA.matcher(text).matches()
              || Location.SCHEME.matcher(text).lookingAt()) {
            return Optional.empty();
          }
          String name = below(text);
          try {
            Location place = locate(text);
            // A bare word that happens to be a folder's name, such as "train", is a choice.
            boolean names = place.exists() && (text.contains("/") || !place.isFolder());
            boolean isShipped =
                name != null
                    && toShip.keySet().stream()
                        .anyMatch(file -> (file + "/").startsWith(name + "/"));
            return names && !isShipped && !isOutput(place)
                ? Optional.of(hash(place))
                : Optional.empty();
          } catch (IOException unreadable) {
            throw unreadable(unreadable);
          }
        });
  }

  private String hash(Location place) throws IOException {
    SortedMap<String, Location> files = new TreeMap<>();
    boolean byContent = walk("", place, files) <= MOST_HASHED_BYTES;
    MessageDigest all = DigestUtils.getSha256Digest();
    for (Map.Entry<String, Location> file : files.entrySet()) {
      String content = file.getValue().size() + " " + file.getValue().modified();
      if (byContent) {
        // Opening a pipe or a socket, whose size is 0, would block or fail.

        try (InputStream in =
            file.getValue().size() == 0 ? InputStream.nullInputStream() : file.getValue().open(0)) {
          content = DigestUtils.sha256Hex(in);
        }
      }
      all.update((file.getKey() + "\0" + content + "\0").getBytes(UTF_8));
    }
    return HexFormat.of().formatHex(all.digest());
  }

  /** Returns the bytes found. What Python, editors and ensgd leave behind would change the ids. */
  private long walk(String name, Location place, Map<String, Location> files) throws IOException {
    if (isOutput(place)
        || !place.exists()
        || (place.isFolder() && place.child("ensgd.json").exists())) {
      return 0;
    }
    if (!place.isFolder()) {
      files.put(name, place);
      return place.size();
    }
    if (files.size() > MOST_FILES) {
      throw new BadInputException(
          place
              + " brings the files to check above 2,000,000; list the folder under outputs, and a file that changes with it under inputs");
    }
    long bytes = 0;
    for (Location.Member member : place.list()) {
      if (!member.name().startsWith(".") && !member.name().equals("__pycache__")) {
        bytes += walk(name + "/" + member.name(), member.location(), files);
      }
    }
    return bytes;
  }

  private boolean isOutput(Location place) {
    return outputs.stream().anyMatch(output -> (place + "/").startsWith(output + "/"));
  }

  private Location locate(String path) {
    return locator.apply(Location.resolve(folder.toString(), path));
  }

  private static boolean isFile(Location place) throws IOException {
    return place.exists() && !place.isFolder();
  }

  private static Location existing(Location place, String key) throws IOException {
    if (!place.exists()) {
      throw new BadInputException(place + " does not exist; check " + key);
    }
    return place;
  }

  /** Returns a path's plain spelling, or null unless it lies below the sweep file's folder. */
  private static @Nullable String below(String path) {
    String name = path.contains("\0") ? null : FilenameUtils.normalizeNoEndSeparator(path, true);
    return name == null || name.isEmpty() || FilenameUtils.getPrefixLength(name) != 0 ? null : name;
  }

  private static BadInputException unreadable(IOException cause) {
    return new BadInputException(
        "a file that counts in the trials' ids cannot be read ("
            + Causes.describe(cause)
            + "); mend that, or list it under outputs",
        cause);
  }
}
