/** The engine: which windows are open, and when they close. */
@Internal
package io.kspectra.window;

import io.kspectra.dft.Internal;
