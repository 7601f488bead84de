package org.ensgd.data;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Arrays;
import org.apache.parquet.example.data.Group;
import org.junit.jupiter.api.Test;

class ParquetTest extends DataFixture {
  private static final String LIST = " (LIST) { repeated group list { required %s element; } }";
  private static final String VECTOR =
      "optional group v { required int32 type (INTEGER(8,true)); optional int32 size; optional group indices"
          + LIST.formatted("int32")
          + " optional group values"
          + LIST.formatted("double")
          + " }";

  private String csvHash(String csv, Object... keys) {
    return load("csv", write("same.csv", csv), keys).contentHash();
  }

  @Test
  void givesTheExamplesOfTheSameCsvFile() throws IOException {
    write("a.parquet", Samples.numbersAsParquet(folder));
    assertThat(load("parquet", "a.parquet", "label", "label").contentHash())
        .isEqualTo(csvHash(Samples.NUMBERS, "label", "label"));
  }

  @Test
  void readsSparkVectorsDenseOrSparse() throws IOException {
    write(
        "a.parquet",
        Samples.parquet(
            folder,
            "required double label;" + VECTOR,
            4,
            (group, row) -> {
              Group vector =
                  group.append("label", (double) (row % 2)).addGroup("v").append("type", row % 2);
              Group values = vector.addGroup("values");
              values.addGroup("list").append("element", row + 0.5);
              if (row % 2 == 0) {
                vector.append("size", 2).addGroup("indices").addGroup("list").append("element", 1);
              } else {
                values.addGroup("list").append("element", 9.0);
              }
            }));
    assertThat(load("parquet", "a.parquet", "label", "label").contentHash())
        .isEqualTo(
            csvHash("v[0],v[1],label\n0,0.5,0\n1.5,9,1\n0,2.5,0\n3.5,9,1\n", "label", "label"));
  }

  @Test
  void readsPartitionFoldersAndLeavesOtherColumnsUnread() throws IOException {
    byte[] part =
        Samples.parquet(
            folder,
            "required binary review (STRING); repeated int32 tokens;",
            2,
            (group, row) -> {
              group.append("review", "words " + row + row);
              for (int token = 0; token < row; token++) {
                group.append("tokens", token);
              }
            });
    writeAll(
        "table",
        Samples.files(
            "label=a%2Fb/part-0.snappy.parquet",
            part, "label=c/part-0.snappy.parquet", part, "_SUCCESS", new byte[0]));
    assertThat(load("parquet", "table", "label", "label", "text", "review").contentHash())
        .isEqualTo(
            csvHash(
                "review,label\nwords 00,a/b\nwords 11,a/b\nwords 00,c\nwords 11,c\n",
                "label",
                "label",
                "text",
                "review"));
    assertThat(load("parquet", "table", "label", "label").warnings())
        .anyMatch(warning -> warning.contains("'tokens', as the lists differ in length"));
  }

  @Test
  void readsGapsAndRefusesDamage() throws IOException {
    byte[] gap =
        Samples.parquet(
            folder,
            "required int32 label; optional double x;",
            2,
            (group, row) -> {
              group.append("label", row);
              if (row == 0) {
                group.append("x", 1.0);
              }
            });
    write("gap.parquet", gap);
    assertThat(
            load("parquet", "gap.parquet", "label", "label", "test", "gap.parquet").contentHash())
        .isEqualTo(csvHash("label,x\n0,1\n1,\n", "label", "label", "test", "same.csv"));
    assertRefused(
        () -> load("parquet", write("cut.parquet", Arrays.copyOf(gap, 99)), "label", "label"),
        "cut.parquet",
        "truncated");
    assertRefused(
        () -> load("parquet", write("a.csv", Samples.NUMBERS), "label", "label"),
        "a.csv",
        "not a Parquet file");
    assertRefused(() -> load("csv", "gap.parquet", "label", "label"), "format: parquet");
  }
}
