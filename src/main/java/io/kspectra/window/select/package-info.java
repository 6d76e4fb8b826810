/** What an open window keeps of its samples. */
@Internal
package io.kspectra.window.select;

import io.kspectra.dft.Internal;
