package org.ensgd.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.Arrays;

/** How a command line ended that was run in the tests' own JVM. */
record Outcome(int exitCode, String out, String err) {
  static Outcome of(Object... words) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    PrintStream errStream = new PrintStream(err, true, UTF_8);
    ExitCode exit =
        Main.run(
            Arrays.stream(words).map(Object::toString).toList(),
            new PrintStream(out, true, UTF_8),
            errStream,
            StopSignals.ignored(errStream));
    return new Outcome(exit.number(), out.toString(UTF_8), err.toString(UTF_8));
  }
}
