/**
 * Other people's records become readings ({@link io.kspectra.input.RecordReader}), and readings
 * become frames on a grid ({@link io.kspectra.input.Grid}). It knows no Kafka.
 */
@Internal
package io.kspectra.input;

import io.kspectra.dft.Internal;
