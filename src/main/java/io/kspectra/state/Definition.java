package io.kspectra.state;

import io.kspectra.analysis.Analysis;
import io.kspectra.analysis.Glob;
import io.kspectra.analysis.Points;
import io.kspectra.analysis.Scale;
import io.kspectra.analysis.Selection;
import io.kspectra.analysis.Windowing;
import io.kspectra.dft.Plan;
import io.kspectra.dft.Segment;
import io.kspectra.dft.Taper;
import io.kspectra.dft.Transform;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.List;

/**
 * An analysis as it is stored, so that open windows outlast a change of configuration.
 *
 * @param id a fingerprint of the stored form
 */
public record Definition(long id, Analysis analysis) {

  static Definition of(Analysis analysis) {
    try {
      byte[] digest = MessageDigest.getInstance("SHA-256").digest(encode(analysis));
      return new Definition(ByteBuffer.wrap(digest).getLong(), analysis);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every Java has SHA-256", e);
    }
  }

  /** Leaves out the glob, which has done its job once a window is open. */
  public static byte[] encode(Analysis analysis) {
    Encoder out = new Encoder().putString(analysis.name());
    Windowing window = analysis.window();
    out.putLong(window.length()).putLong(window.hop()).putLong(window.start());
    out.putLong(window.graceMillis()).putLong(window.idleMillis());
    Points points = analysis.points();
    out.putString(points.unit().name()).putInt(points.size()).putDoubles(points.values());
    out.putInt(points.labels().size());
    points.labels().forEach(out::putString);
    out.putString(analysis.taper().name()).putFlag(analysis.removeMean());
    out.putString(analysis.transform().name()).putFlag(analysis.absolutePhase());
    out.putString(analysis.scale().name());
    if (analysis.selection() instanceof Selection.Adaptive adaptive) {
      out.putFlag(false).putDouble(adaptive.tolerance()).putInt(adaptive.maxKept());
    } else {
      Selection.Planned planned = (Selection.Planned) analysis.selection();
      long[][] segments = planned.plan().segments();
      out.putFlag(true).putFlag(planned.verify()).putInt(segments.length);
      for (long[] offsets : segments) {
        out.putInt(offsets.length);
        for (long offset : offsets) {
          out.putLong(offset);
        }
      }
    }
    return out.toBytes();
  }

  static Analysis decode(ByteBuffer in) {
    String name = Encoder.getString(in);
    Windowing window =
        new Windowing(in.getLong(), in.getLong(), in.getLong(), in.getLong(), in.getLong());
    Points.Unit unit = Points.Unit.valueOf(Encoder.getString(in));
    double[] values = Encoder.getDoubles(in, in.getInt());
    List<String> labels = new ArrayList<>();
    for (int count = in.getInt(); count > 0; count--) {
      labels.add(Encoder.getString(in));
    }
    return new Analysis(
        name,
        Glob.ANY,
        window,
        new Points(unit, values, labels),
        Taper.valueOf(Encoder.getString(in)),
        Encoder.getFlag(in),
        Transform.valueOf(Encoder.getString(in)),
        Encoder.getFlag(in),
        Scale.valueOf(Encoder.getString(in)),
        Encoder.getFlag(in)
            ? decodePlan(in, window.length())
            : new Selection.Adaptive(in.getDouble(), in.getInt()));
  }

  private static Selection decodePlan(ByteBuffer in, long length) {
    boolean verify = Encoder.getFlag(in);
    Segment[] segments = new Segment[in.getInt()];
    for (int s = 0; s < segments.length; s++) {
      long[] offsets = new long[in.getInt()];
      for (int i = 0; i < offsets.length; i++) {
        offsets[i] = in.getLong();
      }
      segments[s] = Segment.explicit(offsets).until(offsets[offsets.length - 1] + 1);
    }
    return new Selection.Planned(Plan.of(length, segments), verify);
  }
}
