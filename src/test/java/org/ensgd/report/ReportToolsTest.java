package org.ensgd.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.ensgd.paper.MadeUpResults.AWKWARD_NAME;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.ensgd.paper.MadeUpResults;
import org.ensgd.report.text.Latex;
import org.ensgd.report.text.Sheet;
import org.ensgd.testing.Program;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Gives the outputs to the programs that users open them with. */
@Tag("tools")
class ReportToolsTest {
  private static final String PYTHON = System.getProperty("ensgd.python", "/usr/bin/python3");

  @TempDir static Path work;
  private static Path paper;
  private static Path sweep;
  private static Path duckDb;

  @BeforeAll
  static void writeResults() throws IOException {
    paper = work.resolve("paper");
    Report.write(MadeUpResults.troubled().storeIn(paper));
    sweep = work.resolve("sweep");
    Report.write(
        ReportTest.sweep(sweep, "{method: [none, ensgd], sigma: [0, 0.01, 0.1], seed: [0, 1, 2]}"));
    String platform =
        System.getProperty("os.name").startsWith("Mac")
            ? "osx_universal"
            : "linux_" + System.getProperty("os.arch").replace("aarch", "arm");
    duckDb = work.resolve("libduckdb.so");
    try (InputStream in =
        ReportToolsTest.class.getResourceAsStream("/libduckdb_java.so_" + platform)) {
      Files.copy(in, duckDb);
    }
  }

  private static Program script(String name, Object... arguments) {
    return new Program(PYTHON, "-B", Path.of("src/test/python", name).toAbsolutePath())
        .with(arguments);
  }

  private static Program notebook(String name) {
    return script("run_notebook.py", Path.of("notebooks", name).toAbsolutePath(), duckDb)
        .with(work.resolve(name))
        .withoutEnv("ENSGD_RESULTS");
  }

  @Test
  void aBrowserShowsTheReportWithoutErrorsOrRequests() {
    script("open_page.py", AWKWARD_NAME, paper, sweep).succeed();
  }

  @Test
  void theLatexCompilesAndKeepsTextAsText() throws IOException {
    String hostile = "\\input{none} $a$ #1 ~^ -- [x] | é 漢";
    Files.writeString(
        paper.resolve("tables/hostile.tex"),
        Latex.of(new Sheet(hostile, List.of("a"), List.of(Sheet.row("[1]"), Sheet.row("*")))));
    Files.writeString(
        paper.resolve("tables/all.tex"),
        """
        \\documentclass{article}\\usepackage{graphicx}\\begin{document}
        \\input{table1}\\input{table2}\\input{table3}\\input{claims}
        \\input{table3-cells}\\input{comparisons}\\input{hostile}
        \\end{document}
        """);
    String log =
        new Program("pdflatex", "-interaction=nonstopmode", "-halt-on-error", "all.tex")
            .in(paper.resolve("tables"))
            .succeed()
            .out();
    assertThat(log).doesNotContain("Overfull", "Float too large");
    String text = new Program("pdftotext", paper.resolve("tables/all.pdf"), "-").succeed().out();
    assertThat(text.replaceAll("\\s+", " "))
        .contains(AWKWARD_NAME, "Budget: reduced", "paper 0.6241", "1 diverged")
        .contains("\\input{none} $a$ #1 ~^ -- [x] |", "[U+6F22]");
  }

  @Test
  void theTablesNotebookRebuildsOurTables() {
    assertThat(notebook("tables.ipynb").succeed().out())
        .isEqualTo("stdout: All 43 cells equal the stored tables.\n");
    assertThat(notebook("tables.ipynb").env("ENSGD_RESULTS", paper).succeed().out())
        .isEqualTo("stdout: All 31 cells equal the stored tables.\n");
  }

  @Test
  void theOtherNotebookExploresAnySweep() {
    assertThat(notebook("explore.ipynb").succeed().out())
        .isEqualTo("stdout: cifar100\n" + "figure\n".repeat(4));
    assertThat(notebook("explore.ipynb").env("ENSGD_RESULTS", sweep).succeed().out())
        .isEqualTo("stdout: <i>a$b$.csv\n" + "figure\n".repeat(3));
  }
}
