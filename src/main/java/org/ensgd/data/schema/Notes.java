package org.ensgd.data.schema;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.Supplier;

/**
 * Warnings about cells. Each subject is told once, with its first cell and the number of the
 * others.
 */
public final class Notes implements Serializable {
  private static final long serialVersionUID = 1L;

  private record Note(String first, long count) implements Serializable {}

  private final LinkedHashMap<String, Note> bySubject = new LinkedHashMap<>();

  public void add(String subject, Supplier<String> message) {
    bySubject.compute(
        subject,
        (same, note) ->
            note == null ? new Note(message.get(), 1) : new Note(note.first, note.count + 1));
  }

  /** Adds later notes, and returns the messages of the subjects that are new. */
  public List<String> addAll(Notes later) {
    List<String> fresh = new ArrayList<>();
    later.bySubject.forEach(
        (subject, note) -> {
          if (!bySubject.containsKey(subject)) {
            fresh.add(note.first);
          }
          bySubject.merge(
              subject, note, (one, other) -> new Note(one.first, one.count + other.count));
        });
    return fresh;
  }

  public List<String> messages() {
    return bySubject.values().stream()
        .map(
            note ->
                note.count == 1
                    ? note.first
                    : "%s There are %s such cells.".formatted(note.first, note.count))
        .toList();
  }
}
