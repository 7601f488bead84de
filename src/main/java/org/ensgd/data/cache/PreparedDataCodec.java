package org.ensgd.data.cache;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;
import org.apache.commons.codec.digest.DigestUtils;
import org.ensgd.data.PreparedData;
import org.ensgd.data.encode.Preprocessing;
import org.ensgd.data.examples.Examples;
import org.ensgd.data.files.CountingStream;
import org.ensgd.data.files.MappedRecords;

/**
 * Streams prepared data to and from bytes, for the cache and for executors, or maps them. Neither
 * direction holds a second copy or closes the stream. Damage is noticed, and throws {@link
 * IOException}.
 */
public final class PreparedDataCodec {
  /** A table of so many bytes is mapped by whoever opens its file. */
  public static final long LEAST_MAPPED_BYTES = 128L << 20;

  /** "ENSGDAT" and the version. */
  private static final long MAGIC = 0x454E_5347_4441_5401L;

  private static final int BUFFER = 1 << 16;

  private PreparedDataCodec() {}

  public static void write(PreparedData data, OutputStream target) throws IOException {
    CheckedOutputStream checked =
        new CheckedOutputStream(new BufferedOutputStream(target, BUFFER), new CRC32C());
    DataOutputStream output = new DataOutputStream(checked);
    output.writeLong(MAGIC);
    writeText(data.name(), output);
    writeText(data.contentHash(), output);
    ExampleCodec.writeSize(data.warnings().size(), output);
    for (String warning : data.warnings()) {
      writeText(warning, output);
    }
    writeContent(
        data.preprocessing().toJson(),
        List.of(data.train(), data.validation(), data.test()),
        output);
    output.writeLong(checked.getChecksum().getValue());
    output.flush();
  }

  /** Maps a large table, and reads anything else into the heap. */
  public static PreparedData open(Path file) throws IOException {
    return open(file, Files.size(file) >= LEAST_MAPPED_BYTES);
  }

  /** Without {@code mapsTables} it reads all of it into the heap. */
  public static PreparedData open(Path file, boolean mapsTables) throws IOException {
    try (FileChannel channel = FileChannel.open(file)) {
      CountingStream counted =
          new CountingStream(new BufferedInputStream(Channels.newInputStream(channel), BUFFER));
      CheckedInputStream checked = new CheckedInputStream(counted, new CRC32C());
      DataInputStream input = new DataInputStream(checked);
      ExampleCodec.require(input.readLong() == MAGIC);
      String name = readText(input);
      String hash = readText(input);
      List<String> warnings = new ArrayList<>();
      for (int left = ExampleCodec.readSize(input); left > 0; left--) {
        warnings.add(readText(input));
      }
      String json = readText(input);
      ExampleCodec.Mapper mapper =
          mapsTables
              ? (count, each) -> new MappedRecords(channel, counted.position(), count, each)
              : null;
      Examples train = ExampleCodec.read(input, mapper);
      Examples validation = ExampleCodec.read(input, mapper);
      Examples test = ExampleCodec.read(input, mapper);
      ExampleCodec.require(checked.getChecksum().getValue() == input.readLong());
      return new PreparedData(
          name, hash, Preprocessing.fromJson(json, name), train, validation, test, warnings);
    }
  }

  /** Returns the hash that is part of every trial's id. */
  public static String contentHash(Preprocessing preprocessing, List<Examples> parts) {
    MessageDigest digest = DigestUtils.getSha256Digest();
    try (DataOutputStream output =
        new DataOutputStream(
            new BufferedOutputStream(
                new DigestOutputStream(OutputStream.nullOutputStream(), digest), BUFFER))) {
      writeContent(preprocessing.content(), parts, output);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return HexFormat.of().formatHex(digest.digest());
  }

  private static void writeContent(
      String preprocessing, List<Examples> parts, DataOutputStream output) throws IOException {
    writeText(preprocessing, output);
    for (Examples examples : parts) {
      ExampleCodec.write(examples, output);
    }
  }

  private static void writeText(String text, DataOutputStream output) throws IOException {
    byte[] bytes = text.getBytes(UTF_8);
    ExampleCodec.writeSize(bytes.length, output);
    output.write(bytes);
  }

  private static String readText(DataInputStream input) throws IOException {
    return new String(ExampleCodec.readBytes(ExampleCodec.readSize(input), input).array(), UTF_8);
  }
}
