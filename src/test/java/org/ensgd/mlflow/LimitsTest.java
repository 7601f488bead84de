package org.ensgd.mlflow;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LimitsTest {
  @Test
  void namesThatMlflowWouldRefuseBecomeOnesItTakesAndStayApart() {
    assertThat(List.of("validation_error", "val/loss", "a:b", "größe", ".hidden"))
        .allMatch(name -> Limits.key(name).equals(name));
    assertThat(Stream.of("/a", "a/", "a//b", "a/../b", "a/./b", "..a").map(Limits::key))
        .noneMatch(key -> key.matches("/.*|\\.\\..*|.*/(\\.{0,2}/.*)?"));
    assertThat(Stream.of("a@b", "a#b", "..", "", "x".repeat(300), "x".repeat(301)).map(Limits::key))
        .doesNotHaveDuplicates()
        .allMatch(key -> key.matches("[\\w-][\\w. -]{0,249}"));
  }

  @Test
  void valuesAreCutByBytesBetweenCharacters() {
    assertThat(Limits.shortened("😀😀", 8)).isEqualTo("😀😀");
    assertThat(Limits.shortened("😀😀😀", 10)).isEqualTo("😀...");
  }

  @Test
  void batchesKeepEveryEntryWithinTheDocumentedCountsAndSize() {
    ObjectNode small = JsonNodeFactory.instance.objectNode().put("key", "k");
    ObjectNode large = small.deepCopy().put("value", "\"".repeat(Limits.PARAMETER_BYTES));
    List<ObjectNode> batches =
        Limits.batches(
            "run",
            Collections.nCopies(250, large),
            Collections.nCopies(150, small),
            Collections.nCopies(2500, small));
    for (ObjectNode batch : batches) {
      int others = batch.path("params").size() + batch.path("tags").size();
      assertThat(others).isLessThanOrEqualTo(100);
      assertThat(others + batch.path("metrics").size()).isLessThanOrEqualTo(1000);
      assertThat(batch.toString().getBytes(UTF_8).length).isLessThan(1_000_000);
    }
    assertThat(Stream.of("params", "tags", "metrics"))
        .map(field -> batches.stream().mapToInt(batch -> batch.path(field).size()).sum())
        .containsExactly(250, 150, 2500);
  }
}
