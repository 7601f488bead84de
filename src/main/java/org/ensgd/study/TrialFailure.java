package org.ensgd.study;

import org.ensgd.common.BadInputException;

/** A program's failure, with what is known of whose fault it was. */
public final class TrialFailure extends BadInputException {
  private static final long serialVersionUID = 1L;

  /** Whose fault a failure is. */
  public enum Blame {
    /** The same trial would fail again anywhere. */
    TRIAL,
    /** The program failed before its first new line, so its checkpoint may be the cause. */
    TRIAL_OR_CHECKPOINT,
    /** SIGKILL, which is how Linux answers a lack of memory that neighbours may have caused. */
    TRIAL_OR_NEIGHBOURS,
    /** Somebody asked the program to end. */
    SIGNAL,
    /** The machine cannot start the program. */
    MACHINE
  }

  private final Blame blame;

  public TrialFailure(Blame blame, String message) {
    super(message);
    this.blame = blame;
  }

  public Blame blame() {
    return blame;
  }
}
