package org.ensgd.cli;

import java.io.PrintStream;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.List;

/**
 * Turns Ctrl-C and SIGTERM into a request to stop. A shutdown hook would not do: Spark's own hooks
 * end the tasks while it runs, and it cannot choose the exit code.
 */
class StopSignals {
  /** One Ctrl-C can arrive twice: from the terminal, and passed on by a wrapper script. */
  private static final long ECHO_NANOS = 1_000_000_000L;

  private final PrintStream err;
  private volatile boolean received;
  private boolean patient;
  private long firstNanos;

  StopSignals(PrintStream err) {
    this.err = err;
  }

  /** Returns signals that never come, for a JVM whose handlers are somebody else's. */
  static StopSignals ignored(PrintStream err) {
    return new StopSignals(err) {
      @Override
      void install() {}
    };
  }

  boolean received() {
    return received;
  }

  /** From now on a signal ends the process with 3, as there is nothing to save yet. */
  void exitAtOnce() {
    install();
  }

  /** From now on the first signal only makes {@link #received} true. */
  synchronized void listen() {
    patient = true;
    install();
  }

  /** Takes over the signals. By reflection, as javac's warning on sun.misc cannot be suppressed. */
  void install() {
    try {
      Class<?> signal = Class.forName("sun.misc.Signal");
      Class<?> handlerType = Class.forName("sun.misc.SignalHandler");
      MethodHandle receive =
          MethodHandles.lookup()
              .findVirtual(StopSignals.class, "receive", MethodType.methodType(void.class))
              .bindTo(this);
      Object handler =
          MethodHandleProxies.asInterfaceInstance(
              handlerType, MethodHandles.dropArguments(receive, 0, signal));
      for (String name : List.of("INT", "TERM")) {
        Object named = signal.getConstructor(String.class).newInstance(name);
        signal.getMethod("handle", signal, handlerType).invoke(null, named, handler);
      }
    } catch (ReflectiveOperationException unsupported) {
      err.println("warning: this JVM does not pass on signals, so Ctrl-C will not exit with 3");
    }
  }

  synchronized void receive() {
    if (patient && !received) {
      firstNanos = System.nanoTime();
      received = true;
    } else if (!patient || System.nanoTime() - firstNanos > ECHO_NANOS) {
      err.println("\nStopped without waiting; run the same command again to resume.");
      Runtime.getRuntime().halt(ExitCode.STOPPED_EARLY.number());
    }
  }
}
