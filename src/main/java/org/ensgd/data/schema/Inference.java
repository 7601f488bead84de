package org.ensgd.data.schema;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ensgd.common.BadInputException;
import org.ensgd.data.DataSource;
import org.ensgd.data.Part;
import org.ensgd.data.schema.Column.CellType;
import org.ensgd.data.schema.Column.Form;
import org.ensgd.data.schema.Column.Role;
import org.ensgd.data.source.CellBatch;
import org.ensgd.data.source.CellText;
import org.ensgd.data.source.Columns;
import org.jspecify.annotations.Nullable;

/** Infers a schema from the raw cells of all the training file's rows, so that all folds agree. */
public final class Inference {
  /** What pandas calls an index that it saved, whose numbers may be in any order. */
  private static final Pattern INDEX = Pattern.compile("unnamed:0(\\.\\d+)*|indexlevel\\d+");

  private final DataSource source;
  private final List<Profile> profiles = new ArrayList<>();
  private final Map<String, Integer> nested = new HashMap<>();
  private final Set<String> laterColumns = new LinkedHashSet<>();
  private String firstWithLaterColumns = "";
  private @Nullable CellBatch first;
  private List<String> lastNames = List.of();

  /** For each column of the last batch, the profile that wants its cells. */
  private List<@Nullable Profile> lastProfiles = List.of();

  public Inference(DataSource source) {
    this.source = source;
  }

  /** The first training file decides the columns. Later files must have them. */
  public void add(CellBatch batch, int[] rows, Part part) {
    boolean isFirst = first == null;
    first = first == null ? batch : first;
    if (!batch.names().equals(lastNames)) {
      adopt(
          batch,
          part == Part.TRAIN && (batch.file().equals(first.file()) || batch.traits().omitsGaps()));
    }
    if (isFirst && !batch.traits().omitsGaps() && batch.nested().isEmpty()) {
      // A mistyped name should not have to wait for the end of a large file.
      roles(names(), batch.file());
    }
    if (part == Part.TRAIN) {
      batch
          .nested()
          .forEach(
              (name, length) ->
                  nested.merge(
                      name, length, (one, other) -> one.equals(other) ? one : CellBatch.RAGGED));
      for (int at = 0; at < lastProfiles.size(); at++) {
        Profile profile = lastProfiles.get(at);
        if (profile != null) {
          profile.isDeclaredCategory |= batch.traits().categories().contains(lastNames.get(at));
          profile.add(batch, batch.columns().get(at), rows);
        }
      }
    }
  }

  private List<String> names() {
    return profiles.stream().map(profile -> profile.name).toList();
  }

  private void adopt(CellBatch batch, boolean mayAdd) {
    Map<String, Profile> known = new HashMap<>();
    profiles.forEach(
        profile -> known.put(mayAdd ? profile.name : Columns.key(profile.name), profile));
    profiles.forEach(profile -> known.put(profile.name, profile));
    lastNames = batch.names();
    lastProfiles = new ArrayList<>();
    for (String name : lastNames) {
      Profile profile = known.getOrDefault(name, mayAdd ? null : known.get(Columns.key(name)));
      if (profile == null
          && (mayAdd
              || batch.nested().keySet().stream()
                  .anyMatch(outer -> Columns.isWithin(name, outer) && nested.containsKey(outer)))) {
        profile = new Profile(name, source.gaps());
        profiles.add(profile);
        Columns.checkCount(profiles.size(), batch.file());
      } else if (profile == null
          && source.wants(name)
          && !name.isEmpty()
          && !nested.containsKey(name)) {
        firstWithLaterColumns = laterColumns.isEmpty() ? batch.file() : firstWithLaterColumns;
        laterColumns.add(name);
      }
      lastProfiles.add(
          source.wants(name) && Columns.matches(source.text(), name).isEmpty() ? profile : null);
    }
  }

  public Schema finish(Consumer<String> warnings) {
    CellBatch start = Objects.requireNonNull(first);
    if (!laterColumns.isEmpty()) {
      warnings.accept(
          "%s: left out %s, which the first training file lacks."
              .formatted(firstWithLaterColumns, CellText.quoteAll(List.copyOf(laterColumns))));
    }
    // A ragged list becomes one column, and a struct or list that is null is no column of its own.
    List<String> ragged =
        nested.keySet().stream()
            .filter(name -> nested.getOrDefault(name, 0) == CellBatch.RAGGED)
            .sorted()
            .toList();
    profiles.removeIf(
        profile ->
            (nested.containsKey(profile.name) && profile.firstValuePlace == null)
                || ragged.stream().anyMatch(list -> profile.name.startsWith(list + "[")));
    ragged.stream()
        .filter(list -> ragged.stream().noneMatch(outer -> list.startsWith(outer + "[")))
        .filter(list -> !names().contains(list))
        .forEach(list -> profiles.add(new Profile(list, source.gaps())));
    List<Column> columns = new ArrayList<>(roles(names(), start.file()));
    for (int at = 0; at < columns.size(); at++) {
      columns.set(
          at,
          ragged.contains(columns.get(at).name()) && columns.get(at).role() == Role.INPUT
              ? columns.get(at).with(Role.RAGGED).with(CellType.NONE)
              : typed(columns.get(at), profiles.get(at), at));
    }
    int[] numeric =
        IntStream.range(0, columns.size())
            .filter(at -> columns.get(at).type() == CellType.NUMBER)
            .toArray();
    int[] proven =
        Arrays.stream(numeric)
            .map(at -> profiles.get(at).mark)
            .filter(mark -> mark != 0)
            .distinct()
            .toArray();
    char others =
        source.decimalMark() != 0
            ? source.decimalMark()
            : proven.length == 1 ? (char) proven[0] : 0;
    char usual = start.traits().usualMark();
    Set<Character> marksWithThousands =
        Arrays.stream(numeric)
            .mapToObj(profiles::get)
            .filter(profile -> profile.hasThousands(profile.decimalMark(others, usual)))
            .map(profile -> profile.decimalMark(others, usual))
            .collect(Collectors.toSet());
    for (int at = 0; at < columns.size(); at++) {
      Column column = columns.get(at);
      char mark =
          column.type() == CellType.NUMBER ? profiles.get(at).decimalMark(others, usual) : 0;
      Form form = profiles.get(at).form(column.type(), mark, marksWithThousands.contains(mark));
      columns.set(
          at,
          column.with(
              column.type().isNumeric()
                  ? form.stated(source.decimalMark(), source.dateOrder())
                  : form));
    }
    return new Schema(columns, source.gaps(), false);
  }

  /** Gives its type to a column that the dataset's keys leave open. */
  private Column typed(Column column, Profile profile, int at) {
    if (column.role() == Role.UNNAMED
        && profile.firstValuePlace != null
        && source.text().isEmpty()) {
      throw new BadInputException(
          "%s: column %s has a value but no name. Name it in the header."
              .formatted(profile.firstValuePlace, at + 1));
    } else if (!source.time().isEmpty() && Columns.covers(source.time(), column.name())) {
      if (!profile.type().isNumeric()) {
        throw new BadInputException(
            "%s: the column %s under 'time' holds neither dates nor numbers. Write its dates as 2024-12-31."
                .formatted(Objects.requireNonNull(first).file(), column.quoted()));
      }
      return column.with(profile.type());
    } else if (column.role() == Role.LABEL && source.isRegression()) {
      return column.with(profile.type() == CellType.DURATION ? CellType.DURATION : CellType.NUMBER);
    } else if (column.role() != Role.INPUT
        || column.type() == CellType.TEXT
        || column.type() == CellType.IMAGE) {
      return column;
    } else if (profile.hasBytes || profile.type() == CellType.NONE) {
      return column.with(profile.hasBytes ? Role.BYTES : Role.EMPTY).with(CellType.NONE);
    }
    return column.type() == CellType.NONE ? column.with(profile.type()) : column;
  }

  /**
   * Returns the columns as the dataset's keys and the header describe them. An input of an open
   * type has none.
   */
  private List<Column> roles(List<String> names, String file) {
    List<String> keys = Columns.keys(names);
    Map<Integer, Column> named = new HashMap<>();
    Map<Integer, String> namedAs = new HashMap<>();
    BiConsumer<String, Column> name =
        (key, column) -> {
          if (!column.name().isEmpty()) {
            int at = Columns.indexOf(names, column.name(), file);
            String other = namedAs.put(at, key);
            if (other != null && !other.equals(key)) {
              throw new BadInputException(
                  "%s: the column %s is both '%s' and '%s'. Name another."
                      .formatted(file, column.quoted(), other, key));
            }
            named.put(
                at,
                new Column(names.get(at), keys.get(at), column.role(), column.type(), Form.PLAIN));
          }
        };
    name.accept("label", Column.of(source.label(), Role.LABEL, CellType.CATEGORY));
    name.accept("group", Column.of(source.group(), Role.GROUP, CellType.KEY));
    name.accept("weight", Column.of(source.weight(), Role.WEIGHT, CellType.NUMBER));
    source.text().forEach(text -> name.accept("text", Column.of(text, Role.INPUT, CellType.TEXT)));
    String image = image(names);
    name.accept("image", Column.of(image, Role.INPUT, CellType.IMAGE));
    BitSet ignored = all(names, source.ignore(), file);
    BitSet features = all(names, source.features(), file);
    BitSet categorical = all(names, source.categorical(), file);
    if (features.get(Columns.indexOf(names, source.label(), file))) {
      name.accept("features", Column.of(source.label(), Role.INPUT, CellType.NONE));
    } else if (!source.time().isEmpty()
        && named.containsKey(Columns.indexOf(names, source.time(), file))) {
      name.accept("time", Column.of(source.time(), Role.INPUT, CellType.NONE));
    }
    Set<String> seen = new HashSet<>();
    List<Column> columns = new ArrayList<>();
    for (int at = 0; at < names.size(); at++) {
      boolean isChosen = features.get(at) || categorical.get(at);
      Role role = Role.INPUT;
      // Hugging Face stores an image as a struct of its bytes and its file's name.
      if (ignored.get(at)
          || (!source.features().isEmpty() && !isChosen)
          || (image.endsWith("bytes")
              && names.get(at).equals(image.replaceFirst("bytes$", "path")))) {
        role = Role.IGNORED;
      } else if (keys.get(at).isEmpty()) {
        role = at == 0 ? Role.INDEX : Role.UNNAMED;
      } else if (!isChosen && INDEX.matcher(keys.get(at)).matches()) {
        role = Role.INDEX;
      } else if (!image.isEmpty()) {
        role = Role.BESIDE_IMAGE;
      }
      boolean isUnique = seen.add(keys.get(at));
      if (role == Role.INPUT && !isUnique) {
        throw Columns.twice(file, names.get(at));
      }
      // An ignored id can still show that rows belong together.
      boolean mayGroup =
          ignored.get(at)
              && keys.get(at).equals(Columns.key(names.get(at)))
              && Collections.frequency(keys, keys.get(at)) == 1
              && !Columns.matches(source.ignore(), names.get(at)).isEmpty();
      columns.add(
          named.getOrDefault(
              at,
              new Column(
                  names.get(at),
                  keys.get(at),
                  role,
                  role == Role.INPUT && categorical.get(at)
                      ? CellType.CATEGORY
                      : mayGroup ? CellType.KEY : CellType.NONE,
                  Form.PLAIN)));
    }
    return columns;
  }

  private String image(List<String> names) {
    if (!source.image().isEmpty()) {
      return Columns.matches(names, source.image() + ".bytes").isEmpty()
          ? source.image()
          : source.image() + ".bytes";
    }
    boolean isOpen = source.text().isEmpty() && source.features().isEmpty();
    return profiles.stream()
        .filter(profile -> isOpen && profile.hasImages)
        .map(profile -> profile.name)
        .findFirst()
        .orElse("");
  }

  /** The name of a struct or list stands for all its values. */
  private static BitSet all(List<String> columns, List<String> names, String file) {
    BitSet chosen = new BitSet();
    Map<String, List<Integer>> byKey = new HashMap<>();
    for (int at = 0; !names.isEmpty() && at < columns.size(); at++) {
      byKey.computeIfAbsent(Columns.key(columns.get(at)), key -> new ArrayList<>()).add(at);
    }
    for (String name : names) {
      List<Integer> found =
          byKey.computeIfAbsent(
              Columns.key(name),
              key ->
                  IntStream.range(0, columns.size())
                      .filter(at -> Columns.isWithin(columns.get(at), name))
                      .boxed()
                      .toList());
      if (found.isEmpty()) {
        throw Columns.missing(file, name, columns);
      }
      found.forEach(chosen::set);
    }
    return chosen;
  }
}
