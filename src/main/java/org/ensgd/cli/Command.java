package org.ensgd.cli;

import java.io.IOException;
import java.util.List;
import org.apache.commons.cli.Option;

/** One thing that the command line does. */
interface Command {
  /** Returns the words that choose this command: {@code run} or {@code data fetch}, say. */
  String name();

  /**
   * Returns the names of the arguments in order. One in square brackets may be left out, and a last
   * one that ends in three dots may be repeated.
   */
  List<String> arguments();

  /** Returns one line for the help, in lower case and without a full stop. */
  String summary();

  List<Option> flags();

  /** Runs the command. A {@link org.ensgd.common.BadInputException} becomes exit code 2. */
  ExitCode run(Invocation call) throws IOException;
}
