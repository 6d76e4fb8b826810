/** The Kafka Streams topology. */
package io.kspectra.streams;
