/** Spectra and rejections as text for a terminal, JSON or CSV. */
@Internal
package io.kspectra.cli.print;

import io.kspectra.dft.Internal;
