/** When a transaction is committed. Every use of the internals of Kafka Streams lies here. */
@Internal
package io.kspectra.streams.commit;

import io.kspectra.dft.Internal;
