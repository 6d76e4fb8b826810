/** What the user asked for: windows, points, selection, averaging and measures. */
@Internal
package io.kspectra.analysis;

import io.kspectra.dft.Internal;
