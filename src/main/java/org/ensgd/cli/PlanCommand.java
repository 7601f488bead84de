package org.ensgd.cli;

import java.io.IOException;
import java.util.List;
import org.ensgd.study.Study;

/** Says what {@code run} would do. */
final class PlanCommand extends Command {
  PlanCommand() {
    super(
        "plan",
        List.of("SWEEP..."),
        "count the trials to run and estimate their time and memory; stores nothing",
        Flags.OF_RUN);
  }

  @Override
  ExitCode run(Invocation call) throws IOException {
    Sweeps sweeps = new Sweeps(call);
    List<Study> studies = sweeps.read();
    sweeps.plan(sweeps.out(studies.get(0).name()), studies);
    return ExitCode.DONE;
  }
}
