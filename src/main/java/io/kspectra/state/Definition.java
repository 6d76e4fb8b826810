package io.kspectra.state;

import io.kspectra.analysis.ResolvedAnalysis;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;

/**
 * An analysis as it is stored, so that open windows outlast a change of configuration.
 *
 * @param id a fingerprint of the stored form
 */
public record Definition(long id, ResolvedAnalysis analysis) {

  static Definition of(ResolvedAnalysis analysis) {
    try {
      byte[] digest = MessageDigest.getInstance("SHA-256").digest(DefinitionCodec.encode(analysis));
      return new Definition(ByteBuffer.wrap(digest).getLong(), analysis);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every Java has SHA-256", e);
    }
  }
}
