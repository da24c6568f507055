package org.qosbind.internal.runtime.support;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/** Short ASCII names for users' text, and fingerprints of values. Stored keys depend on them. */
public final class Digest {
  private final MessageDigest sha;

  public Digest() {
    try {
      sha = MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every Java has SHA-256", e);
    }
  }

  public static String of(String... parts) {
    Digest digest = new Digest();
    for (String part : parts) {
      digest.add(part);
    }
    return digest.finish();
  }

  public Digest add(String part) {
    byte[] bytes = part.getBytes(StandardCharsets.UTF_8);
    sha.update(ByteBuffer.allocate(Integer.BYTES).putInt(bytes.length).array());
    sha.update(bytes);
    return this;
  }

  public Digest add(double number) {
    sha.update(ByteBuffer.allocate(Double.BYTES).putDouble(number).array());
    return this;
  }

  public String finish() {
    return HexFormat.of().formatHex(sha.digest(), 0, 16);
  }
}
