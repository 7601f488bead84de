package org.ensgd.model;

import java.util.Arrays;
import java.util.function.IntFunction;
import org.ensgd.common.BadInputException;

/**
 * A model of one or more members, which are networks of the same layers. Its parameters are theirs,
 * one member after another. Its outputs are the mean of theirs, taken before the softmax.
 */
public record Ensemble(Network network, int members) {
  public Ensemble {
    if ((long) members * network.parameterCount() > Integer.MAX_VALUE - 8) {
      throw new BadInputException(
          "the members together have more than 2^31 parameters; use fewer members or smaller layers");
    }
  }

  public int parameterCount() {
    return members * network.parameterCount();
  }

  /** Returns one member's part of an array that has as many values for each. */
  public float[] part(float[] all, int member) {
    int each = all.length / members;
    return members == 1 ? all : Arrays.copyOfRange(all, member * each, (member + 1) * each);
  }

  /** Puts the members' arrays, of one length, one after another. */
  public float[] join(IntFunction<float[]> ofMember) {
    float[] first = ofMember.apply(0);
    float[] all =
        members == 1 ? first : Arrays.copyOf(first, Math.multiplyExact(members, first.length));
    for (int member = 1; member < members; member++) {
      System.arraycopy(ofMember.apply(member), 0, all, member * first.length, first.length);
    }
    return all;
  }

  /** Averages the members' outputs, in a new array. */
  public float[] mean(IntFunction<float[]> ofMember) {
    float[] sums = ofMember.apply(0).clone();
    for (int member = 1; member < members; member++) {
      float[] outputs = ofMember.apply(member);
      for (int at = 0; at < sums.length; at++) {
        sums[at] += outputs[at];
      }
    }
    for (int at = 0; members > 1 && at < sums.length; at++) {
      sums[at] /= members;
    }
    return sums;
  }
}
