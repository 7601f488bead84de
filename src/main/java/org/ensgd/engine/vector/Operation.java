package org.ensgd.engine.vector;

/** What the engine does for one layer. It works on the whole batch, as its {@link Pass} says. */
interface Operation {
  /** Overwrites its output, and in training remembers what {@link #backward} needs. */
  void forward();

  /** Takes its output's gradient to those of its parameters and of its input. */
  void backward();
}
