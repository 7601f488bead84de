package org.ensgd.cli;

import java.util.List;
import java.util.Optional;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Suggestions;

/** Every command, in the order of the help. */
final class Commands {
  static final List<Command> ALL =
      List.of(
          new RunCommand(),
          new PlanCommand(),
          new StatusCommand(),
          new WatchCommand(),
          new ReportCommand(),
          new CompareCommand(),
          new MergeCommand(),
          new CleanCommand(),
          new ReproduceCommand(),
          new ReplayCommand(),
          new RefitCommand(),
          new ExplainCommand(),
          new PredictCommand(),
          new ExportCommand(),
          new EvaluateCommand(),
          new MlflowCommand(),
          new DataFetchCommand(),
          new DataInspectCommand());

  private Commands() {}

  static List<String> words(Command command) {
    return List.of(command.name.split(" ", -1));
  }

  /** Returns the command that the line starts with. */
  static Optional<Command> find(List<String> line) {
    return ALL.stream()
        .filter(command -> words(command).equals(start(line, words(command).size())))
        .findFirst();
  }

  static Command require(List<String> line) {
    return find(line).orElseThrow(() -> unknown(line));
  }

  private static BadInputException unknown(List<String> line) {
    List<String> names = ALL.stream().map(command -> command.name).toList();
    boolean isGroup = names.stream().anyMatch(name -> name.startsWith(line.get(0) + " "));
    String typed = String.join(" ", start(line, isGroup ? 2 : 1));
    return new BadInputException(
        "'" + typed + "' is not a command; " + Suggestions.hint(typed, names));
  }

  private static List<String> start(List<String> line, int count) {
    return line.subList(0, Math.min(count, line.size()));
  }
}
