package org.ensgd.cli;

import java.io.IOException;
import java.util.List;
import org.apache.commons.cli.Option;
import org.ensgd.study.Study;

/** Says what {@code run} would do. */
final class PlanCommand implements Command {
  @Override
  public String name() {
    return "plan";
  }

  @Override
  public List<String> arguments() {
    return List.of("SWEEP...");
  }

  @Override
  public String summary() {
    return "count the trials to run and estimate their time and memory; stores nothing";
  }

  @Override
  public List<Option> flags() {
    return Flags.OF_RUN;
  }

  @Override
  public ExitCode run(Invocation call) throws IOException {
    Sweeps sweeps = new Sweeps(call);
    List<Study> studies = sweeps.read();
    sweeps.plan(sweeps.out(studies.get(0).name()), studies);
    return ExitCode.DONE;
  }
}
