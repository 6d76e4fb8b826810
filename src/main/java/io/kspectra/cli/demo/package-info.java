/** The demo's signals and tables. */
@Internal
package io.kspectra.cli.demo;

import io.kspectra.dft.Internal;
