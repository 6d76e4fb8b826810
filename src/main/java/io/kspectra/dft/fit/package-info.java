/** Panels: parabolas that stand for runs of samples, and how far the samples lie from them. */
@Internal
package io.kspectra.dft.fit;

import io.kspectra.dft.Internal;
