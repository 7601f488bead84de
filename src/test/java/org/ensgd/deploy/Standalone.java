package org.ensgd.deploy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.ArrayDeque;
import java.util.Deque;
import org.ensgd.testing.Program.Running;
import org.ensgd.testing.SparkHome;

/** A standalone master and its workers, on loopback. */
final class Standalone implements AutoCloseable {
  static final String LOOPBACK = "127.0.0.1";

  final String url;
  final Running master;
  private final SparkHome spark;
  private final Deque<Running> started = new ArrayDeque<>();

  Standalone(SparkHome spark) throws IOException {
    int port = freePort();
    this.spark = spark;
    url = "spark://" + LOOPBACK + ":" + port;
    master =
        spark
            .sparkClass("org.apache.spark.deploy.master.Master", "--host", LOOPBACK)
            .with("--port", port, "--webui-port", 0)
            .env("SPARK_MASTER_OPTS", "-Dspark.master.rest.enabled=false")
            .start();
    started.push(master);
  }

  /** Each worker has a loopback address of its own, as Spark speculates only on another host. */
  Running addWorker(int cores) {
    String host = "127.0.0." + started.size();
    Running worker =
        spark
            .sparkClass("org.apache.spark.deploy.worker.Worker", "--host", host)
            .with("--webui-port", 0, "--cores", cores, "--memory", "8g")
            .with("--work-dir", spark.path().resolve("work"), url)
            .env("SPARK_WORKER_OPTS", "-Dspark.decommission.enabled=true")
            .start();
    started.push(worker);
    master.awaitText("Registering worker " + host);
    return worker;
  }

  @Override
  public void close() {
    started.forEach(Running::close);
  }

  static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 0, InetAddress.getByName(LOOPBACK))) {
      return socket.getLocalPort();
    }
  }
}
