package org.ensgd.paper;

import java.util.Locale;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Decimals;
import org.ensgd.objective.network.Setting;
import org.ensgd.objective.network.TrialSettings;

/** The paper's three tables, and where a trial belongs in each. */
public enum PaperTable {
  TABLE1(1, "NSGD against ENSGD at each σ", "Method \\ σ"),
  TABLE2(2, "ENSGD with s noise samples", "Method \\ s"),
  TABLE3(3, "noise distributions on each data set", "Noise distribution");

  /** The row of Table 1, beside the paper's two, in which NSGD perturbs the convolutions too. */
  static final String NSGD_EVERYWHERE = "nsgd_shared";

  private final int number;
  private final String subject;
  private final String corner;

  PaperTable(int number, String subject, String corner) {
    this.number = number;
    this.subject = subject;
    this.corner = corner;
  }

  public static PaperTable numbered(String typed) {
    for (PaperTable table : values()) {
      if (Integer.toString(table.number).equals(typed.strip())) {
        return table;
      }
    }
    throw new BadInputException("the paper has no table '" + typed + "'; write --tables 1,2,3");
  }

  public int number() {
    return number;
  }

  /** Returns the name in paths, such as {@code table1}. */
  String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  String subject() {
    return subject;
  }

  String corner() {
    return corner;
  }

  String row(TrialSettings trial) {
    String method = String.valueOf(trial.get(Setting.METHOD));

    return this == TABLE3 && !method.equals("none") ? trial.noise().parameterization() : method;
  }

  /** Returns the row of a trial whose method Table 1 runs with several kinds of conv noise. */
  static String rowByConvNoise(TrialSettings trial) {
    String row = trial.get(Setting.METHOD) + "_" + trial.get(Setting.CONV_NOISE);
    return switch (row) {
      case "nsgd_none" -> "nsgd";
      case "ensgd_per_position" -> "ensgd";
      default -> row;
    };
  }

  String column(TrialSettings trial) {
    return switch (this) {
      case TABLE1 -> Decimals.shortest(trial.noise().sigma());
      case TABLE2 -> Integer.toString(trial.noise().samples());
      case TABLE3 -> trial.dataset();
    };
  }

  /** Returns a column's key as it reads in a sentence. */
  String describeColumn(String column) {
    return switch (this) {
      case TABLE1 -> "σ = " + column;
      case TABLE2 -> "s = " + column;
      case TABLE3 -> title(column);
    };
  }

  /** Returns a row's or column's key as the paper prints it. */
  static String title(String key) {
    return switch (key) {
      case "nsgd", "ensgd", "imdb" -> key.toUpperCase(Locale.ROOT);
      case NSGD_EVERYWHERE -> "NSGD in all layers";
      case "cifar100" -> "CIFAR-100";
      case "ag_news" -> "AG News";
      case "none" -> "None (baseline)";
      case "isotropic" -> "Isotropic";
      case "moving" -> "Moving";
      case "sqgrad" -> "SqGrad";
      case "invsqgrad" -> "InvSqGrad";
      default -> key;
    };
  }
}
