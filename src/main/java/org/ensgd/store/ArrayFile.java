package org.ensgd.store;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;

/** The file of a model or a checkpoint: a JSON header, named float arrays, bytes and a checksum. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record ArrayFile(JsonNode header, Map<String, float[]> arrays, byte[] bytes) {
  private static final byte[] MAGIC = "ENSGDAR1".getBytes(US_ASCII);
  private static final int FLOATS_AT_ONCE = 1 << 14;

  void writeTo(OutputStream target) throws IOException {
    Map<String, float[]> sorted = new TreeMap<>(arrays);
    ObjectNode described = header.deepCopy();
    ArrayNode lengths = described.putArray("arrays");
    sorted.forEach(
        (name, array) -> lengths.addObject().put("name", name).put("length", array.length));
    if (bytes.length > 0) {
      described.put("bytes", bytes.length);
    }
    byte[] sealed = SealedJson.seal(described);
    CheckedOutputStream out = new CheckedOutputStream(target, new CRC32C());
    out.write(MAGIC);
    writeInt(out, sealed.length);
    out.write(sealed);
    byte[] buffer = new byte[FLOATS_AT_ONCE * Float.BYTES];
    for (float[] array : sorted.values()) {
      for (int from = 0, count; from < array.length; from += count) {
        count = Math.min(FLOATS_AT_ONCE, array.length - from);
        littleEndian(buffer).asFloatBuffer().put(array, from, count);
        out.write(buffer, 0, count * Float.BYTES);
      }
    }
    out.write(bytes);
    writeInt(out, (int) out.getChecksum().getValue());
  }

  static ArrayFile read(InputStream source) throws IOException {
    CheckedInputStream in = new CheckedInputStream(source, new CRC32C());
    if (!Arrays.equals(take(in, MAGIC.length).array(), MAGIC)) {
      throw new DamagedFileException("it does not start as a model or checkpoint does");
    }
    // The header has its own checksum, so a damaged length never sizes an array.
    JsonNode header =
        SealedJson.open(take(in, Math.max(0, take(in, Integer.BYTES).getInt())).array());
    Map<String, float[]> arrays = new TreeMap<>();
    for (JsonNode entry : header.path("arrays")) {
      float[] array = new float[entry.path("length").asInt()];
      for (int from = 0, count; from < array.length; from += count) {
        count = Math.min(FLOATS_AT_ONCE, array.length - from);
        take(in, count * Float.BYTES).asFloatBuffer().get(array, from, count);
      }
      arrays.put(entry.path("name").asText(), array);
    }
    byte[] bytes = take(in, header.path("bytes").asInt()).array();
    int checksum = (int) in.getChecksum().getValue();
    if (take(in, Integer.BYTES).getInt() != checksum || in.read() != -1) {
      throw new DamagedFileException("its checksum does not match");
    }
    return new ArrayFile(header, arrays, bytes);
  }

  /** Guards against a file that was renamed or copied from another trial. */
  ArrayFile ofTrial(String id) throws DamagedFileException {
    if (!header.path("trial_id").asText().equals(id)) {
      throw new DamagedFileException("it belongs to another trial");
    }
    return this;
  }

  private static ByteBuffer take(InputStream in, int count) throws IOException {
    byte[] bytes = in.readNBytes(count);
    if (bytes.length < count) {
      throw new DamagedFileException("it is cut short");
    }
    return littleEndian(bytes);
  }

  private static void writeInt(OutputStream out, int value) throws IOException {
    out.write(littleEndian(new byte[Integer.BYTES]).putInt(value).array());
  }

  private static ByteBuffer littleEndian(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
