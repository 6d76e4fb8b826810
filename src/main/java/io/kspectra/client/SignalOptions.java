package io.kspectra.client;

import io.kspectra.signal.Limits;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Describes a signal before it is opened. Everything is optional, and a value out of range throws
 * {@link IllegalArgumentException}.
 */
public final class SignalOptions {
  private final SignalPublisher publisher;
  private final String id;
  private @Nullable Double rateHz;
  private String unit = "";
  private @Nullable Instant startTime;
  private long firstIndex;
  private int frameSize = 16_384;
  private boolean complex;
  private @Nullable Long epoch;

  /** The options as they were when the signal was opened. */
  record Fixed(
      String id,
      @Nullable Double rateHz,
      String unit,
      @Nullable Instant startTime,
      long firstIndex,
      int frameSize,
      boolean complex,
      long epoch) {}

  SignalOptions(SignalPublisher publisher, String id) {
    this.publisher = publisher;
    this.id = id;
  }

  /** Samples a second. Points in hertz need it. */
  public SignalOptions rate(double hz) {
    require(hz >= 1e-100 && hz <= 1e100, "The rate must be a positive number of Hz, not " + hz);
    rateHz = hz;
    return this;
  }

  /** The samples' unit, such as "V". */
  public SignalOptions unit(String name) {
    require(SignalPublisher.fitsName(name), "A unit has at most " + Limits.NAME_BYTES + " bytes");
    unit = name;
    return this;
  }

  /** The time at the first index. Frames that start later carry a time only if there is a rate. */
  public SignalOptions startTime(Instant time) {
    startTime = time;
    return this;
  }

  /** The index of the first sample; 0 unless set. */
  public SignalOptions firstIndex(long index) {
    require(index >= 0 && index < Limits.INDEX, "An index lies in [0, 2^53), unlike " + index);
    firstIndex = index;
    return this;
  }

  /**
   * The most samples in a frame; 16,384 unless set. A frame is cut short where it would outgrow a
   * broker's default record size. A slow source wants small frames, or {@link SignalWriter#flush}.
   */
  public SignalOptions frameSize(int samples) {
    require(samples > 0, "A frame needs at least one sample, not " + samples);
    frameSize = samples;
    return this;
  }

  /** Makes the samples complex: real and imaginary parts alternate in every array. */
  public SignalOptions complex() {
    complex = true;
    return this;
  }

  /** Goes on with an earlier run's epoch, in place of {@link SignalPublisher#freshEpoch}. */
  public SignalOptions epoch(long value) {
    epoch = value;
    return this;
  }

  /** Opens the signal. Nothing is sent until there are samples. */
  public SignalWriter open() {
    long chosen = epoch == null ? SignalPublisher.freshEpoch() : epoch;
    SignalWriter writer =
        new SignalWriter(
            publisher,
            new Fixed(id, rateHz, unit, startTime, firstIndex, frameSize, complex, chosen));
    publisher.opened(writer);
    return writer;
  }

  static void require(boolean condition, String sentence) {
    if (!condition) {
      throw new IllegalArgumentException(sentence + ".");
    }
  }
}
