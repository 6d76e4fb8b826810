/** The store, the structures that are saved to it page by page, and the stored format. */
@Internal
package io.kspectra.state;

import io.kspectra.dft.Internal;
