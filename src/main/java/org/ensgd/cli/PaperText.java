package org.ensgd.cli;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.text.WordUtils;
import org.ensgd.paper.Reproduction;
import org.ensgd.report.text.Sheet;

/** The paper's tables and verdicts for a terminal or a log, whose encoding may be ASCII. */
final class PaperText {
  private static final int LINE_LENGTH = 100;
  private static final List<String> LEFT_TO_THE_FILES =
      List.of("Deviation", "Validation", "Last epoch");

  private PaperText() {}

  static String of(Reproduction paper) {
    return Stream.concat(paper.details().stream(), Stream.of(paper.verdicts()))
        .map(PaperText::sheet)
        .collect(Collectors.joining("\n"));
  }

  static String ascii(String text) {
    return TextTable.printable(text)
        .replace("σ", "sigma")
        .replace("±", "+/-")
        .replace('−', '-')
        .replace('–', '-');
  }

  private static String sheet(Sheet sheet) {
    TextTable table = new TextTable().row(shown(sheet, sheet.header()));
    for (List<Sheet.Entry> row : sheet.rows()) {
      table.row(shown(sheet, row.stream().map(entry -> entry.lines().get(0)).toList()));
    }
    return WordUtils.wrap(ascii(sheet.caption()), LINE_LENGTH, "\n", false) + "\n" + table;
  }

  private static List<String> shown(Sheet sheet, List<String> cells) {
    return IntStream.range(0, cells.size())
        .filter(column -> !LEFT_TO_THE_FILES.contains(sheet.header().get(column)))
        .mapToObj(column -> ascii(cells.get(column)))
        .toList();
  }
}
