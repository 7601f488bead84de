package org.ensgd.paper;

import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.POSITIVE_INFINITY;

import java.util.List;
import java.util.Optional;
import java.util.Set;

/** What the paper says, as a range for the test error of some cells minus that of a reference. */
enum Claim {
  NOISE_HELPS(1, "Noise beats no noise on CIFAR-100", PaperTable.TABLE3),
  ENSGD_BEATS_NSGD(2, "ENSGD beats NSGD at every σ", PaperTable.TABLE1),
  ONE_SAMPLE_IS_ENOUGH(3, "More than one sample brings no gain", PaperTable.TABLE2),
  ISOTROPIC_IS_ENOUGH(
      4, "No parameterization beats isotropic by more than a little", PaperTable.TABLE3),
  TEXT_CHANGES_LITTLE(5, "On text, noise changes little", PaperTable.TABLE3),
  ENSGD_BEATS_NSGD_EVERYWHERE(
      6, "Claim 2, when NSGD perturbs the convolutions too", PaperTable.TABLE1);

  /** The size below which an effect is small: about the paper's own noise between reruns. */
  static final double MARGIN = 0.005;

  private static final Set<String> TEXT = Set.of("ag_news", "imdb");

  /** A cell and the one that it is measured against. */
  record Pair(Cell cell, Cell reference) {}

  private final int number;
  private final String statement;
  private final PaperTable table;

  Claim(int number, String statement, PaperTable table) {
    this.number = number;
    this.statement = statement;
    this.table = table;
  }

  int number() {
    return number;
  }

  String statement() {
    return statement;
  }

  PaperTable table() {
    return table;
  }

  double lower() {
    return switch (this) {
      case NOISE_HELPS, ENSGD_BEATS_NSGD, ENSGD_BEATS_NSGD_EVERYWHERE -> NEGATIVE_INFINITY;
      case ONE_SAMPLE_IS_ENOUGH, ISOTROPIC_IS_ENOUGH, TEXT_CHANGES_LITTLE -> -MARGIN;
    };
  }

  double upper() {
    return switch (this) {
      case NOISE_HELPS, ENSGD_BEATS_NSGD, ENSGD_BEATS_NSGD_EVERYWHERE -> 0;
      case ONE_SAMPLE_IS_ENOUGH, ISOTROPIC_IS_ENOUGH -> POSITIVE_INFINITY;
      case TEXT_CHANGES_LITTLE -> MARGIN;
    };
  }

  /** Returns the comparisons. Cells added beside the paper's are no part of its claim. */
  List<Pair> pairs(FilledTable filled) {
    List<Pair> pairs =
        filled.cells().stream()
            .flatMap(cell -> reference(filled, cell.key()).map(to -> new Pair(cell, to)).stream())
            .filter(pair -> !pair.cell().key().equals(pair.reference().key()))
            .toList();
    List<Pair> published =
        pairs.stream().filter(pair -> pair.cell().plan().paperError() != null).toList();
    return published.isEmpty() ? pairs : published;
  }

  private Optional<Cell> reference(FilledTable filled, CellKey key) {
    boolean concerned =
        switch (this) {
          case NOISE_HELPS -> key.row().equals("isotropic") && key.dataset().equals("cifar100");
          case ENSGD_BEATS_NSGD, ENSGD_BEATS_NSGD_EVERYWHERE, ONE_SAMPLE_IS_ENOUGH ->
              key.row().equals("ensgd");
          case ISOTROPIC_IS_ENOUGH -> !key.row().equals("none");
          case TEXT_CHANGES_LITTLE -> TEXT.contains(key.dataset());
        };
    Optional<Cell> reference =
        switch (this) {
          case NOISE_HELPS, TEXT_CHANGES_LITTLE -> filled.at("none", key.column());
          case ENSGD_BEATS_NSGD -> filled.at("nsgd", key.column());
          case ENSGD_BEATS_NSGD_EVERYWHERE -> filled.at(PaperTable.NSGD_EVERYWHERE, key.column());
          case ONE_SAMPLE_IS_ENOUGH -> filled.at(key.row(), "1");
          case ISOTROPIC_IS_ENOUGH -> filled.at("isotropic", key.column());
        };
    return concerned ? reference : Optional.empty();
  }
}
