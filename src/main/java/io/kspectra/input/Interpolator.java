package io.kspectra.input;

import io.kspectra.state.Encoder;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Fills the whole positions between readings that come in order, by `linear` or `hold`.
 *
 * <p>A reading whose time jumps is believed only once the next one follows it. Otherwise one wild
 * time would fill windows with a stale value, and make every true reading after it late.
 */
final class Interpolator extends Resampler {
  private record Reading(Position position, double value) {
    double since(Reading earlier) {
      return position.since(earlier.position);
    }
  }

  private final boolean holds;
  private final double maxGap;
  private final double far;
  private final double jump;
  private @Nullable Reading last;
  // Whether a reading has followed the very first, which may have been the wild one.
  private boolean started;
  // Later than last, a jump that waits to be followed. Earlier, a time that the clock may return
  // to.
  private @Nullable Reading aside;

  /** A step of more than {@code far} samples is a jump, whatever {@code maxGap} allows. */
  Interpolator(Resample resample, double maxGap, double far) {
    this.holds = resample == Resample.HOLD;
    this.maxGap = maxGap + Position.ROUNDING;
    this.far = far;
    this.jump = Double.isInfinite(far) ? far : Math.min(this.maxGap, far);
  }

  @Override
  void add(Position start, double[] values, int from, int count, Sink sink) {
    for (int i = 0; i < count; i++) {
      add(new Reading(new Position(start.whole() + i, start.fraction()), values[from + i]), sink);
    }
  }

  private void add(Reading reading, Sink sink) {
    Reading previous = last;
    if (previous == null) {
      arrive(reading, sink);
      return;
    }
    double step = reading.since(previous);
    Reading waiting = waiting();
    if (waiting != null && reading.since(waiting) > 0) {
      finish(sink);
      add(reading, sink);
    } else if (step > 0) {
      if (waiting != null) {
        sink.trouble(Trouble.WILD);
        aside = null;
      }
      if (step <= jump) {
        advance(previous, reading, sink);
      } else {
        aside = reading;
      }
    } else {
      goBack(reading, -step > far, sink);
    }
  }

  private void goBack(Reading reading, boolean farBack, Sink sink) {
    Reading earlier = aside;
    if (earlier != null && reading.since(earlier) > 0 && reading.since(earlier) <= jump) {
      aside = null;
      advance(earlier, reading, sink);
    } else if (farBack && !started) {
      aside = null;
      arrive(reading, sink);
    } else {
      aside = farBack && waiting() == null ? reading : aside;
      sink.trouble(Trouble.LATE);
    }
  }

  private @Nullable Reading waiting() {
    return aside != null && last != null && aside.since(last) > 0 ? aside : null;
  }

  @Override
  public void finish(Sink sink) {
    Reading previous = last;
    Reading waiting = waiting();
    if (previous != null && waiting != null) {
      boolean filled = advance(previous, waiting, sink);
      aside = filled ? null : previous;
    }
  }

  /** Gives the samples after one reading, up to the next; returns whether it left no gap. */
  private boolean advance(Reading from, Reading to, Sink sink) {
    double gap = to.since(from);
    double reach = gap <= maxGap ? gap : holds ? maxGap : 0;
    if (reach > MAX_FILLED) {
      sink.trouble(Trouble.LONG_GAP);
      reach = 0;
    }
    long first = from.position.whole() + 1;
    long until = to.position.whole() + (to.position.fraction() > 0 ? 1 : 0);
    for (long index = first; index < until; index++) {
      double after = -from.position.since(index);
      if (after > reach + Position.ROUNDING) {
        break;
      }
      if (holds) {
        // A held value is true at every place, so only the moment of its change is displaced.
        sink.put(index, from.value, after < 1 ? (float) after : 0);
      } else {
        double value = from.value + (to.value - from.value) * (after / gap);
        sink.put(index, value, (float) Math.min(after, gap - after));
      }
    }
    started = true;
    arrive(to, sink);
    return reach == gap;
  }

  private void arrive(Reading reading, Sink sink) {
    last = reading;
    if (reading.position.fraction() == 0) {
      sink.put(reading.position.whole(), reading.value, 0);
    }
  }

  @Override
  void write(Encoder out) {
    write(last, out.putFlag(started));
    write(aside, out);
  }

  private static void write(@Nullable Reading reading, Encoder out) {
    out.putFlag(reading != null);
    if (reading != null) {
      out.putLong(reading.position.whole()).putDouble(reading.position.fraction());
      out.putDouble(reading.value);
    }
  }

  @Override
  void read(ByteBuffer in) {
    started = Encoder.getFlag(in);
    last = readReading(in);
    aside = readReading(in);
  }

  private static @Nullable Reading readReading(ByteBuffer in) {
    return Encoder.getFlag(in)
        ? new Reading(new Position(in.getLong(), in.getDouble()), in.getDouble())
        : null;
  }
}
