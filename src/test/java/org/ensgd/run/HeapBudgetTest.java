package org.ensgd.run;

import static org.assertj.core.api.Assertions.assertThat;

import org.ensgd.study.MemoryNeed;
import org.junit.jupiter.api.Test;

class HeapBudgetTest {
  private static final long MB = 1 << 20;

  @Test
  void refusalGivesTheSizeAndASettingThatWouldDo() {
    MemoryNeed need = need(1884, "a", 100);

    assertThat(new HeapBudget(1024 * MB, 1024 * MB).refusal(need, false).orElseThrow())
        .contains("a heap of 2.0 GB", "has 1.0 GB", "spark.executor.memory to 3g");
    assertThat(new HeapBudget(2400 * MB, 1600 * MB).refusal(need, true).orElseThrow())
        .contains("a heap of 3.0 GB", "-Xmx4g");
    assertThat(new HeapBudget(2048 * MB, 2048 * MB).refusal(need, true)).isEmpty();
  }

  @Test
  void trialsShareTheirDataAndWaitForEachOthersRoom() {
    HeapBudget budget = new HeapBudget(1024 * MB, 1024 * MB);
    MemoryNeed need = need(200, "a", 500);

    assertThat(budget.admit(need)).isTrue();
    assertThat(budget.admit(need(1, "b", 500))).isFalse();
    assertThat(budget.admit(need)).isTrue();
    assertThat(budget.admit(need)).isFalse();
    budget.release(need);
    assertThat(budget.admit(need)).isTrue();
  }

  private static MemoryNeed need(long heap, String data, long dataSize) {
    return new MemoryNeed(heap * MB, heap * MB, data, dataSize * MB);
  }
}
