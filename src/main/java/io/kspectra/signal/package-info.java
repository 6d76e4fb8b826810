/** A frame, a signal's rate and unit, ranges of indices, rejections and limits. */
@Internal
package io.kspectra.signal;

import io.kspectra.dft.Internal;
