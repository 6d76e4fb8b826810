/** The ways to sum panels and blocks of samples at a window's points, and the error of each. */
@Internal
package io.kspectra.dft.sum;

import io.kspectra.dft.Internal;
