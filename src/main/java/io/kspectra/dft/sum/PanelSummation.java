package io.kspectra.dft.sum;

import io.kspectra.dft.fit.Fit;
import io.kspectra.dft.kernel.Kernels;
import io.kspectra.dft.kernel.Turns;

/**
 * Adds the tapered transform of panels to a running sum, in closed form. Turning a panel's row to
 * its place costs more than making it, so neighbours of one length are turned together.
 */
final class PanelSummation {
  private static final int MOST_PANELS = 16;
  // So that a table stays in the first-level cache.
  private static final int TABLE_DOUBLES = 3072;

  private final Frequencies frequencies;
  private final double[] sum;
  private final double[] carry;
  private final double[] row;
  private final int reach;
  private final double[] coefficients = new double[3 * MOST_PANELS];
  private double[] table = {};
  private long start;
  private long length;
  private int slots;
  private int filled;

  /** {@code row} is scratch space, which holds nothing between calls. */
  PanelSummation(Frequencies frequencies, double[] sum, double[] carry, double[] row) {
    this.frequencies = frequencies;
    this.sum = sum;
    this.carry = carry;
    this.row = row;
    reach = frequencies.taper.reach();
  }

  void add(long offset, Fit fit) {
    if (filled == slots || fit.length() != length || offset != start + filled * length) {
      flush();
      start = offset;
    }
    if (fit.length() != length) {
      length = fit.length();
      int perSlot = (2 * reach + 1) * 3 * row.length;
      // A plan may have thousands of lengths, so only powers of two get the larger table.
      int wanted = Long.bitCount(length) == 1 ? MOST_PANELS : 1;
      slots = Math.max(1, Math.min(wanted, TABLE_DOUBLES / perSlot));
      table = frequencies.table(length, double[].class, (long) slots * perSlot, this::makeTable);
    }
    coefficients[3 * filled] = fit.mean();
    coefficients[3 * filled + 1] = fit.slope();
    coefficients[3 * filled + 2] = fit.curve();
    filled++;
  }

  void flush() {
    for (int shift = -reach; filled > 0 && shift <= reach; shift++) {
      Kernels.ACTIVE.combine(coefficients, 0, 3 * filled, table, firstRow(shift, 0), row);
      Kernels.ACTIVE.rotateAdd(
          frequencies.turns(shift), start + (length - 1) / 2.0, row, sum, carry);
    }
    filled = 0;
  }

  /** For each of the taper's shifts and each slot, a row for each of a fit's three coefficients. */
  private double[] makeTable() {
    double[] rows = new double[firstRow(reach + 1, 0)];
    int half = row.length / 2;
    for (int shift = -reach; shift <= reach; shift++) {
      Turns turns = frequencies.turns(shift);
      double weight = frequencies.taper.weight(shift);
      for (int p = 0; p < frequencies.k.length; p++) {
        PanelSums sums = PanelSums.of(turns, p, length);
        for (int slot = 0; slot < slots; slot++) {
          double angle = turns.angle(p, (double) (slot * length));
          double re = weight * Math.cos(angle);
          double im = -weight * Math.sin(angle);
          int at = firstRow(shift, slot) + p;
          rows[at] = re * sums.mean();
          rows[at + half] = im * sums.mean();
          rows[at + 2 * half] = im * sums.slope();
          rows[at + 3 * half] = -re * sums.slope();
          rows[at + 4 * half] = re * sums.curve();
          rows[at + 5 * half] = im * sums.curve();
        }
      }
    }
    return rows;
  }

  private int firstRow(int shift, int slot) {
    return ((shift + reach) * slots + slot) * 3 * row.length;
  }
}
