package org.ensgd.engine.dl4j;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.collections4.IteratorUtils;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.deeplearning4j.nn.api.Model;
import org.deeplearning4j.nn.conf.layers.BaseLayer;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.deeplearning4j.nn.multilayer.MultiLayerNetwork;
import org.deeplearning4j.spark.impl.graph.SparkComputationGraph;
import org.deeplearning4j.spark.impl.multilayer.SparkDl4jMultiLayer;
import org.ensgd.data.examples.Examples;
import org.ensgd.model.Network;
import org.nd4j.linalg.activations.impl.ActivationIdentity;
import org.nd4j.linalg.dataset.DataSet;

/** Scores examples across a cluster with DL4J Spark. Executors need no access to the data files. */
public final class SparkScoring {
  private static final int MOST_ROWS_PER_BATCH = 64;
  private static final int MOST_VALUES_PER_BATCH = 1 << 20;

  /** Keeps a task far below the largest message that Spark sends. */
  private static final long MOST_VALUES_PER_TASK = 1 << 23;

  /** Above its limit of workers, DL4J Spark hands a task's rows to another task's thread. */
  private static final int ONE_WORKER_PER_TASK = Integer.MAX_VALUE;

  private SparkScoring() {}

  /** Returns what the last layer gives for at least one example, as [example][output]. */
  public static float[] outputs(
      JavaSparkContext spark, Network network, float[] parameters, Examples examples) {
    Nd4jRuntime.load();
    int size = examples.shape().size();
    int rows = Math.max(1, Math.min(MOST_ROWS_PER_BATCH, MOST_VALUES_PER_BATCH / size));
    List<ExampleBlock> blocks = new ArrayList<>();
    for (int from = 0; from < examples.count(); from += rows) {
      blocks.add(new ExampleBlock(examples, from, Math.min(examples.count(), from + rows)));
    }
    long tasksForSize = (long) examples.count() * size / MOST_VALUES_PER_TASK + 1;
    int tasks = (int) Math.min(blocks.size(), Math.max(spark.defaultParallelism(), tasksForSize));
    int classes = network.classes();
    JavaRDD<DataSet> minibatches =
        spark.parallelize(blocks, tasks).mapPartitions(part -> minibatches(part, classes));
    Model model = Dl4jNetworks.stock(network, parameters);
    // A softmax in floats would round small probabilities to 0, and their loss to infinity.
    ((BaseLayer) Dl4jNetworks.layer(model, network.outputLayer()).conf().getLayer())
        .setActivationFn(new ActivationIdentity());
    try {
      JavaSparkContext context = new SerializerHidden(spark);
      PredictionCollector empty = new PredictionCollector();
      PredictionCollector[] collected =
          model instanceof ComputationGraph graph
              ? new SparkComputationGraph(context, graph, null)
                  .doEvaluation(minibatches, ONE_WORKER_PER_TASK, rows, empty)
              : new SparkDl4jMultiLayer(context, (MultiLayerNetwork) model, null)
                  .doEvaluation(minibatches, ONE_WORKER_PER_TASK, rows, empty);
      return collected[0].inRowOrder(examples.count(), classes);
    } finally {
      model.close();
    }
  }

  private static Iterator<DataSet> minibatches(Iterator<ExampleBlock> blocks, int classes) {
    Nd4jRuntime.enterWithOneThread();
    return IteratorUtils.transformedIterator(blocks, block -> minibatch(block, classes));
  }

  /** Runs on DL4J's prefetching thread, whose workspace recycles the arrays. */
  private static DataSet minibatch(ExampleBlock block, int classes) {
    Examples examples = block.examples();
    DataSet batch = Batches.inCurrentWorkspace(examples, classes);
    int first = block.firstRow();
    batch.setExampleMetaData(IntStream.range(first, first + examples.count()).boxed().toList());
    return batch;
  }

  /**
   * DL4J Spark refuses Kryo unless Kryo can carry ND4J's arrays. None travels here: DL4J sends the
   * parameters as bytes, and the examples and predictions are primitives.
   */
  private static final class SerializerHidden extends JavaSparkContext {
    SerializerHidden(JavaSparkContext spark) {
      super(spark.sc());
    }

    @Override
    public SparkConf getConf() {
      return super.getConf().remove("spark.serializer");
    }
  }
}
