/** What follows from a window's sums: scaled magnitudes, band RMS, peaks and distortion. */
@Internal
package io.kspectra.measure;

import io.kspectra.dft.Internal;
