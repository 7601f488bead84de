package org.ensgd.cli;

import java.io.IOException;
import java.net.BindException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.apache.commons.cli.Option;
import org.apache.commons.lang3.math.NumberUtils;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Location;
import org.ensgd.report.Report;
import org.ensgd.store.ResultFolder;
import org.ensgd.watch.LiveFolder;
import org.ensgd.watch.PageServer;

/** Serves a folder's page until it is stopped. It changes nothing. */
final class WatchCommand extends Command {
  private static final int USUAL_PORT = 8642;
  private static final int LAST_PORT = 65_535;
  private static final Duration LOOK_EVERY = Duration.ofMillis(100);
  private static final Option PORT =
      Flags.valued("port", "N", "the port on 127.0.0.1 (default: 8642, or else any free one)");

  WatchCommand() {
    super(
        "watch",
        List.of("DIR"),
        "serve the report live, with the curves of running trials, on this machine",
        List.of(PORT));
  }

  @Override
  ExitCode run(Invocation call) throws IOException {
    Optional<Integer> port = call.value(PORT).map(WatchCommand::port);
    Location place = call.location(call.argument(0));
    call.doing("Reading the stored results");
    LiveFolder live =
        new LiveFolder(
            () -> ResultFolder.find(place, call.hadoop()),
            Report.waitingPage(place.toString()),
            Report::livePage);
    try (PageServer server = listen(live, port)) {
      BooleanSupplier stop = call.stopRequested();
      call.idle();
      call.out().println(server.address());
      call.out().flush();
      call.err()
          .println(
              TextTable.printable(
                  "Watching "
                      + place
                      + (live.exists() ? "" : ", where no run has started yet")
                      + "; Ctrl-C ends it."));
      while (!stop.getAsBoolean() && !Thread.currentThread().isInterrupted()) {
        LockSupport.parkNanos(LOOK_EVERY.toNanos());
      }
    }
    return ExitCode.DONE;
  }

  private static int port(String typed) {
    int port = NumberUtils.toInt(typed, -1);
    if (port < 0 || port > LAST_PORT) {
      throw new BadInputException(
          "--port cannot be '" + typed + "'; give a number up to 65535, or 0 for any free port");
    }
    return port;
  }

  private static PageServer listen(LiveFolder live, Optional<Integer> port) throws IOException {
    try {
      return new PageServer(live, port.orElse(USUAL_PORT));
    } catch (BindException taken) {
      if (port.isEmpty()) {
        return new PageServer(live, 0);
      }
      throw new BadInputException(
          "cannot listen on port %s (%s); name another, or --port 0 for any free one"
              .formatted(port.get(), taken.getMessage()),
          taken);
    }
  }
}
