package org.ensgd.store;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UTFDataFormatException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipException;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.io.output.CloseShieldOutputStream;

/**
 * Copies of many records in one file, so that opening a large folder takes few requests. The
 * records stay the truth: a copy counts only while a file of its name and size is listed. A pack
 * never changes, so its writers need no lock.
 */
final class Packs {
  /** Fewer records than this are read one by one. */
  static final int LEAST_RECORDS = 256;

  static final int MOST_RECORDS = 4096;

  private static final String FOLDER = "packs";

  /** A record's file, as a listing shows it. */
  record Entry(String name, long size) {}

  private final Storage storage;
  private final Set<String> opened = new HashSet<>();
  private final Set<String> useless = new HashSet<>();
  private final Set<Entry> held = new HashSet<>();

  Packs(Storage storage) {
    this.storage = storage;
  }

  boolean holds(Entry entry) {
    return held.contains(entry);
  }

  /**
   * Reads the packs that are new since the last call.
   *
   * @param taker gets each copy, and returns whether it is current and intact
   */
  void readNew(BiPredicate<Entry, byte[]> taker) throws IOException {
    for (String file : storage.list(FOLDER)) {
      String name = FOLDER + "/" + file;
      if (file.matches("[0-9a-f]{16}\\.pack") && opened.add(name)) {
        List<Entry> taken =
            storage.read(name, Packs::unpack).orElse(Map.of()).entrySet().stream()
                .filter(copy -> taker.test(copy.getKey(), copy.getValue()))
                .map(Map.Entry::getKey)
                .toList();
        held.addAll(taken);
        if (taken.isEmpty()) {
          useless.add(name);
        }
      }
    }
  }

  void write(Map<Entry, byte[]> copies) throws IOException {
    String name =
        FOLDER + "/" + DigestUtils.sha256Hex(copies.keySet().toString()).substring(0, 16) + ".pack";
    storage.write(
        name,
        Storage.Durability.DISPOSABLE,
        file -> {
          try (DataOutputStream out =
              new DataOutputStream(new GZIPOutputStream(CloseShieldOutputStream.wrap(file)))) {
            for (Map.Entry<Entry, byte[]> copy : copies.entrySet()) {
              out.writeUTF(copy.getKey().name());
              out.writeInt(copy.getValue().length);
              out.write(copy.getValue());
            }
            out.writeUTF("");
          }
        });
    opened.add(name);
    held.addAll(copies.keySet());
  }

  /** Deletes the packs that were damaged, or held nothing current. */
  void deleteUseless() throws IOException {
    for (String name : useless) {
      storage.delete(name);
    }
    useless.clear();
  }

  /** A damaged pack holds nothing. */
  private static Map<Entry, byte[]> unpack(InputStream file) throws IOException {
    Map<Entry, byte[]> copies = new HashMap<>();
    try (DataInputStream in =
        new DataInputStream(new BufferedInputStream(new GZIPInputStream(file, 1 << 16)))) {
      for (String name = in.readUTF(); !name.isEmpty(); name = in.readUTF()) {
        byte[] bytes = in.readNBytes(Math.max(0, in.readInt()));
        copies.put(new Entry(name, bytes.length), bytes);
      }
      return copies;
    } catch (EOFException | ZipException | UTFDataFormatException damage) {
      return Map.of();
    }
  }
}
