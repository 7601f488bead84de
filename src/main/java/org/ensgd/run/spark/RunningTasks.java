package org.ensgd.run.spark;

import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerStageCompleted;
import org.apache.spark.scheduler.SparkListenerStageSubmitted;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.scheduler.SparkListenerTaskStart;

/** Counts one run's tasks. A cancelled job ends at once, while its task still checkpoints. */
final class RunningTasks extends SparkListener {
  static final String RUN_PROPERTY = "ensgd.run";

  private final String runId;
  private final Set<Integer> stages = ConcurrentHashMap.newKeySet();
  private final Set<Long> tasks = ConcurrentHashMap.newKeySet();

  RunningTasks(String runId) {
    this.runId = runId;
  }

  int count() {
    return tasks.size();
  }

  @Override
  public void onStageSubmitted(SparkListenerStageSubmitted event) {
    Properties properties = event.properties();
    if (properties != null && runId.equals(properties.getProperty(RUN_PROPERTY))) {
      stages.add(event.stageInfo().stageId());
    }
  }

  @Override
  public void onStageCompleted(SparkListenerStageCompleted event) {
    stages.remove(event.stageInfo().stageId());
  }

  @Override
  public void onTaskStart(SparkListenerTaskStart event) {
    if (stages.contains(event.stageId())) {
      tasks.add(event.taskInfo().taskId());
    }
  }

  @Override
  public void onTaskEnd(SparkListenerTaskEnd event) {
    tasks.remove(event.taskInfo().taskId());
  }
}
