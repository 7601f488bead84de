package org.ensgd.run;

import java.io.IOException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.logging.log4j.LogManager;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Causes;
import org.ensgd.store.ResultFolder;
import org.ensgd.store.RunNote;

/** Shows in a result folder that a run is active, from its start until it is closed. */
public final class Heartbeat implements AutoCloseable {
  private final ResultFolder folder;
  private final RunNote note;
  private final CountDownLatch closed = new CountDownLatch(1);

  private Heartbeat(ResultFolder folder, RunNote note) {
    this.folder = folder;
    this.note = note;
  }

  public static Heartbeat start(ResultFolder folder, String name) {
    Heartbeat heartbeat = new Heartbeat(folder, RunNote.starting(name));
    try {
      folder.activity().post(heartbeat.note);
    } catch (IOException refused) {
      throw new BadInputException(
          "cannot write to %s (%s); check its permissions and its free space"
              .formatted(folder, Causes.describe(refused)),
          refused);
    }
    Thread thread = new Thread(heartbeat::beat, "ensgd-heartbeat");
    thread.setDaemon(true);
    thread.start();
    return heartbeat;
  }

  public String runId() {
    return note.id();
  }

  @Override
  public synchronized void close() {
    closed.countDown();
    try {
      folder.activity().removeRun(note.id());
    } catch (IOException failure) {
      LogManager.getLogger(Heartbeat.class).warn("The run's note is left to expire", failure);
    }
  }

  private void beat() {
    try {
      while (!closed.await(RunNote.RENEWAL.toMillis(), TimeUnit.MILLISECONDS)) {
        renew();
      }
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private synchronized void renew() {
    try {
      if (closed.getCount() > 0) {
        folder.activity().post(note.renewed());
      }
    } catch (IOException failure) {
      LogManager.getLogger(Heartbeat.class).warn("The run's note was not renewed", failure);
    }
  }
}
