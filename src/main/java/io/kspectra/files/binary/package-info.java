/** WAV, NumPy and raw files as frames. */
@Internal
package io.kspectra.files.binary;

import io.kspectra.dft.Internal;
