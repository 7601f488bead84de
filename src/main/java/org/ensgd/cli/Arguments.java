package org.ensgd.cli;

import java.util.List;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.DefaultParser;
import org.apache.commons.cli.MissingArgumentException;
import org.apache.commons.cli.Option;
import org.apache.commons.cli.Options;
import org.apache.commons.cli.ParseException;
import org.apache.commons.cli.UnrecognizedOptionException;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Suggestions;

/** Checks the words after a command against what the command takes. */
final class Arguments {
  private Arguments() {}

  static CommandLine parse(Command command, List<String> words) {
    CommandLine line = parseFlags(command, words);
    List<String> given = line.getArgList();
    List<String> expected = command.arguments;
    boolean lastRepeats = expected.stream().anyMatch(name -> name.endsWith("..."));
    if (given.size() > expected.size() && !lastRepeats) {
      throw misuse(command, "'" + given.get(expected.size()) + "' is one argument too many");
    }
    if (given.size() < expected.stream().takeWhile(name -> !name.startsWith("[")).count()) {
      throw misuse(command, nameOf(given.size(), expected) + " is missing");
    }
    // An unset shell variable should not come to mean the current folder.
    for (int index = 0; index < given.size(); index++) {
      if (given.get(index).isBlank()) {
        throw misuse(command, nameOf(index, expected) + " is empty");
      }
    }
    for (Option flag : line.getOptions()) {
      if (flag.hasArg() && flag.getValue().isBlank()) {
        throw lacksValue(command, flag);
      }
    }
    return line;
  }

  private static String nameOf(int index, List<String> expected) {
    return expected.get(Math.min(index, expected.size() - 1)).replace("...", "");
  }

  private static CommandLine parseFlags(Command command, List<String> words) {
    Options flags = new Options();
    command.flags.forEach(flags::addOption);
    try {
      // An abbreviation that works today could become ambiguous with the next flag.
      return DefaultParser.builder()
          .setAllowPartialMatching(false)
          .setStripLeadingAndTrailingQuotes(false)
          .get()
          .parse(flags, words.toArray(String[]::new));
    } catch (UnrecognizedOptionException unknown) {
      String typed = unknown.getOption().replaceFirst("=.*", "");
      List<String> known = command.flags.stream().map(flag -> "--" + flag.getLongOpt()).toList();
      String fix = known.isEmpty() ? "it takes none" : Suggestions.hint(typed, known);
      throw misuse(command, command.name + " has no flag " + typed + "; " + fix);
    } catch (MissingArgumentException missing) {
      throw lacksValue(command, missing.getOption());
    } catch (ParseException other) {
      throw misuse(command, String.valueOf(other.getMessage()));
    }
  }

  private static BadInputException lacksValue(Command command, Option flag) {
    return misuse(command, "--" + flag.getLongOpt() + " needs a value: " + flag.getArgName());
  }

  private static BadInputException misuse(Command command, String problem) {
    return new BadInputException(problem + "\n" + Help.usage(command));
  }
}
