package org.ensgd.model;

import org.ensgd.kernel.RandomStream;

/** How a training image is moved about. All draws of a step see it the same way. */
public enum Augmentation {
  NONE,
  /** Mirrors half of the images left to right. */
  FLIP,
  /** Also shifts each by up to four pixels each way, and fills the gap with zeros. */
  FLIP_CROP;

  private static final int REACH = 4;
  private static final int SHIFTS = 2 * REACH + 1;

  /** Returns the move of the example at this place in the batch. */
  public int draw(RandomStream stream, long step, int place) {
    return stream
        .select(RandomStream.Purpose.AUGMENTATION, 0, 0, step, place)
        .nextInt(2 * SHIFTS * SHIFTS);
  }

  /** Returns the row that a move shows as row y. It may lie outside the image. */
  public int sourceRow(int move, int y) {
    return y + (this == FLIP_CROP ? move / 2 / SHIFTS - REACH : 0);
  }

  public int sourceColumn(int move, int x, int width) {
    int shifted = x + (this == FLIP_CROP ? move / 2 % SHIFTS - REACH : 0);
    return this != NONE && move % 2 == 1 ? width - 1 - shifted : shifted;
  }
}
