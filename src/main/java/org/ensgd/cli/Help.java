package org.ensgd.cli;

import org.apache.commons.cli.Option;

/** The text of {@code --help}. */
final class Help {
  private Help() {}

  static String overview() {
    StringBuilder text = new StringBuilder("usage: ensgd COMMAND [ARGUMENTS] [FLAGS]\n\n");
    TextTable commands = new TextTable();
    Commands.ALL.forEach(command -> commands.row("  " + synopsis(command), command.summary));
    return text.append(commands)
        .append("\n'ensgd COMMAND --help' lists a command's flags.\n")
        .append("Exit codes: 0 done, 1 trials failed, 2 bad input, 3 stopped early, 4 drifted.\n")
        .toString();
  }

  static String of(Command command) {
    TextTable flags = new TextTable();
    for (Option flag : command.flags) {
      String value = flag.hasArg() ? " " + flag.getArgName() : "";
      flags.row("  --" + flag.getLongOpt() + value, flag.getDescription());
    }
    String heading = usage(command) + "\n\n" + command.summary + "\n";
    return command.flags.isEmpty() ? heading : heading + "\n" + flags;
  }

  static String usage(Command command) {
    return "usage: ensgd " + synopsis(command) + (command.flags.isEmpty() ? "" : " [FLAGS]");
  }

  private static String synopsis(Command command) {
    return (command.name + " " + String.join(" ", command.arguments)).strip();
  }
}
