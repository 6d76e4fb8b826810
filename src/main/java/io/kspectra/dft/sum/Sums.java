package io.kspectra.dft.sum;

/**
 * A window's transform, with one element for each point.
 *
 * @param error the distance of (re, im) from the full sum over the covered samples
 * @param taperSum the sum of the taper over those samples
 * @param taperSquares the sum of its square
 */
@SuppressWarnings("ArrayRecordComponent") // Handed on, never compared.
public record Sums(
    double[] re, double[] im, double[] error, long covered, double taperSum, double taperSquares) {}
