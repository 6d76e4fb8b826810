/** JSON, Avro and line protocol become one kind of tree, in which paths find values. */
@Internal
package io.kspectra.input.parse;

import io.kspectra.dft.Internal;
