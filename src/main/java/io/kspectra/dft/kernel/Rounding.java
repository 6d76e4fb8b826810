package io.kspectra.dft.kernel;

/** What floating point costs, and the arithmetic that keeps that cost small. */
public final class Rounding {
  /**
   * The part of the sum of |f| that every bound allows for rounding: 1,800 units in the last place.
   * No sample passes through a chain of more than 1,024 plain additions, since longer sums are
   * compensated; phases, panel sums and the FFT's interpolation cost a few hundred units more.
   */
  public static final double ALLOWANCE = 2e-13;

  /** What a bound is raised by where it rests on a residual found by subtraction. */
  public static final double QUICK_FACTOR = 1 + 1e-6;

  private Rounding() {}

  /** The allowance for a sum of {@code count} samples whose sum of |f| is at most {@code mass}. */
  public static double of(double mass, double count) {
    // Near 1e-308 rounding stops being relative; a fit's curve is divided by its length squared.
    // The product is formed only there, since processors are slow with such numbers.
    boolean tiny = mass > 0 && mass < 1e-200;
    return ALLOWANCE * mass + (tiny ? Math.pow(count + 16, 3) * Double.MIN_VALUE : 0);
  }

  /** Knuth's two-sum: adds {@code term} to sum[i], and what that rounds away to carry[i]. */
  public static void add(double[] sum, double[] carry, int i, double term) {
    double total = sum[i] + term;
    double taken = total - sum[i];
    carry[i] += (sum[i] - (total - taken)) + (term - taken);
    sum[i] = total;
  }

  /** The Euclidean norm, which tiny numbers do not flush to 0 and huge ones do not overflow. */
  public static double norm(double a, double b, double c, double d) {
    double squares = a * a + b * b + c * c + d * d;
    if (squares > 1e-280 && squares < 1e300) {
      return Math.sqrt(squares);
    }
    double scale = squares < 1 ? 0x1p600 : 0x1p-600;
    return Math.sqrt(square(a * scale) + square(b * scale) + square(c * scale) + square(d * scale))
        / scale;
  }

  public static double norm(double a, double b) {
    return norm(a, b, 0, 0);
  }

  private static double square(double x) {
    return x * x;
  }
}
