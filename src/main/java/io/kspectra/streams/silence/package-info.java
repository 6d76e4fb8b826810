/** The clock of grace and idle, which stands still while records are waiting. */
@Internal
package io.kspectra.streams.silence;

import io.kspectra.dft.Internal;
