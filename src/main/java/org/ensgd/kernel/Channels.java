package org.ensgd.kernel;

/**
 * Loops over a run of pixels laid out as [pixel][channel][lane]. A flat vector is one pixel. A
 * "map" holds one group for each pixel, and a "row" one float for each channel.
 */
public interface Channels {
  /** map[p·step] = Σ_c a[p][c]·b[p][c], with the step in floats. */
  void dots(int map, int step, int a, int b, int pixels, int channels);

  /** target[p][c] += source[p][c]·map[p·step]. */
  void addScaled(int target, int source, int map, int step, int pixels, int channels);

  /** target[i] = offset + factor·Σₙ source[i + n·step], for n below {@code terms}. */
  void sumWindows(
      int target, int source, int step, int terms, float factor, float offset, int count);

  /**
   * With d = (a[p][c] − aCentres[c])·mask, adds d to sums[c] and d·(b[p][c] − bCentres[c]) to
   * sums[channels + c]. The sums and the mask are groups, and the centres rows.
   */
  void addMoments(
      int sums, int a, int aCentres, int b, int bCentres, int mask, int pixels, int channels);

  /**
   * target = ((x − centre)·slope + g·gain + offset)·mask.
   *
   * @param rows each channel's centre, slope, gain and offset, as four rows back to back
   */
  void affine(int target, int x, int g, int rows, int mask, int pixels, int channels);
}
