package org.ensgd.cli;

import java.io.IOException;
import java.util.List;
import org.apache.commons.cli.Option;

/** One thing that the command line does. */
abstract class Command {
  final String name;
  final List<String> arguments;
  final String summary;
  final List<Option> flags;

  /**
   * Describes the command for the parser and the help.
   *
   * @param name the words that choose it: {@code run} or {@code data fetch}, say
   * @param arguments their names in order. One in square brackets may be left out, and a last one
   *     that ends in three dots may be repeated.
   * @param summary one line, in lower case and without a full stop
   */
  Command(String name, List<String> arguments, String summary, List<Option> flags) {
    this.name = name;
    this.arguments = arguments;
    this.summary = summary;
    this.flags = flags;
  }

  /** Runs the command. A {@link org.ensgd.common.BadInputException} becomes exit code 2. */
  abstract ExitCode run(Invocation call) throws IOException;
}
