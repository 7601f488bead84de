package org.ensgd.cli;

import org.apache.spark.SparkConf;
import org.apache.spark.util.Utils;
import scala.Tuple2;

/**
 * Keeps every socket of a Spark on one machine on loopback, unless the user names an address.
 * Spark's web pages take theirs only from the environment, which they read through this class.
 */
final class LoopbackConf extends SparkConf {
  private static final long serialVersionUID = 1L;
  private static final String LOOPBACK = "127.0.0.1";
  private static final String VARIABLE = "SPARK_LOCAL_IP";
  private static final String BIND_ADDRESS = "spark.driver.bindAddress";

  private LoopbackConf(SparkConf settings) {
    super(false);
    for (Tuple2<String, String> setting : settings.getAll()) {
      set(setting._1(), setting._2());
    }
  }

  static SparkConf of(SparkConf settings) {
    SparkConf conf = new LoopbackConf(settings);
    if (System.getenv(VARIABLE) == null && !conf.contains(BIND_ADDRESS)) {
      // For the master, the workers and the executors of local-cluster.
      Utils.setCustomHostname(LOOPBACK);
      conf.set(BIND_ADDRESS, LOOPBACK).setIfMissing("spark.driver.host", LOOPBACK);
    }
    return conf;
  }

  @Override
  public String getenv(String name) {
    String value = super.getenv(name);
    return value == null && name.equals(VARIABLE) ? get(BIND_ADDRESS, LOOPBACK) : value;
  }

  @Override
  public SparkConf clone() {
    return new LoopbackConf(this);
  }
}
