/**
 * The innermost loops, on the Vector API and as scalar twins, and the arithmetic that they share.
 */
@Internal
package io.kspectra.dft.kernel;

import io.kspectra.dft.Internal;
