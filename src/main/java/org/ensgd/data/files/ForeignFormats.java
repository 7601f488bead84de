package org.ensgd.data.files;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.List;
import java.util.regex.Pattern;
import org.ensgd.common.BadInputException;

/** Formats of tables that are not read, known by their first bytes, each with its way out. */
public final class ForeignFormats {
  /** So many bytes decide. */
  public static final int HEAD = 1 << 14;

  private static final String CONVERT = "Save it as CSV or Parquet";
  private static final String SPARK = "Read it with format: spark, source: ";

  private record Format(String name, Pattern start, String wayOut) {
    Format(String name, String start, String wayOut) {
      this(name, Pattern.compile(start), wayOut);
    }
  }

  private static final List<Format> FORMATS =
      List.of(
          new Format(
              "an ORC file",
              "ORC[\\x00-\\x08\\x0b-\\x1f\\x80-\\xff]|ORC(?s:.{0,32})\\x00\\x00",
              SPARK + "orc"),
          new Format("an Avro file", "Obj\\x01", SPARK + "avro"),
          new Format(
              "an SQLite database",
              "SQLite format 3\\x00",
              SPARK + "jdbc, or export the table as CSV"),
          new Format(
              "a LIBSVM file",
              "(?:#[^\\n]*+\\n)*+[-+]?[\\d.]++(?: qid:\\d++)?(?:[ \\t]\\d++:[-+.\\deE]++)++ ?\\r?\\n",
              CONVERT + ", for example after scikit-learn's load_svmlight_file"),
          new Format(
              "an ARFF file",
              "(?i)(?:\\s++|%[^\\n]*+)*+@relation\\s",
              CONVERT + ", for example with Weka or after scipy.io.arff.loadarff"),
          new Format(
              "in NumPy's format",
              "\\x93NUMPY",
              CONVERT + ", for example through a pandas DataFrame"),
          new Format("an HDF5 file", "\\x89HDF\\r\\n", CONVERT),
          new Format(
              "an Arrow or Feather file",
              "ARROW1\\x00|FEA1\\x00|\\xff{4}(?s:..)\\x00\\x00",
              CONVERT + ", for example with to_parquet"),
          new Format("a Python pickle, which can run code", "\\x80[\\x02-\\x05]", CONVERT),
          new Format(
              "an R data file",
              "RD[XA][23]\\n|X\\n\\x00\\x00\\x00",
              CONVERT + ", for example with write.csv"),
          new Format("a MATLAB file", "MATLAB \\d\\.\\d MAT-file", CONVERT),
          new Format("an SPSS file", "\\$FL[23]@", CONVERT),
          new Format("a Stata file", "<stata_dta>|[\\x6e-\\x73][\\x01\\x02]\\x01\\x00", CONVERT),
          new Format("a SAS file", "\\x00{12}\\xc2\\xea\\x81\\x60|HEADER RECORD\\*{7}LIB", CONVERT),
          new Format("a PDF file", "%PDF-", "Get the table as CSV"),
          new Format("compressed with Zstandard", "\\x28\\xb5\\x2f\\xfd", "Unpack it first"),
          new Format("a 7z or RAR archive", "7z\\xbc\\xaf|Rar!\\x1a", "Unpack it first"));

  private ForeignFormats() {}

  public static void refuse(byte[] bytes, String file) {
    String head = new String(bytes, 0, Math.min(HEAD, bytes.length), ISO_8859_1);
    for (Format format : FORMATS) {
      if (format.start().matcher(head).lookingAt()) {
        throw new BadInputException(
            "%s: this is %s. %s.".formatted(file, format.name(), format.wayOut()));
      }
    }
  }
}
