package org.ensgd.objective.network;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.security.MessageDigest;
import java.util.HexFormat;
import org.apache.commons.codec.digest.DigestUtils;

/** The fingerprint by which two trainings are shown to be the same. */
public final class WeightsHash {
  private WeightsHash() {}

  /** Returns the SHA-256 of the values as little-endian IEEE 754 floats. */
  public static String of(float[] parameters) {
    MessageDigest digest = DigestUtils.getSha256Digest();
    ByteBuffer buffer = ByteBuffer.allocate(1 << 13).order(ByteOrder.LITTLE_ENDIAN);
    for (float parameter : parameters) {
      if (!buffer.hasRemaining()) {
        digest.update(buffer.flip());
        buffer.clear();
      }
      buffer.putInt(Float.floatToIntBits(parameter));
    }
    digest.update(buffer.flip());
    return HexFormat.of().formatHex(digest.digest());
  }
}
