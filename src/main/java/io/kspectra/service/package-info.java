/** The process around the topology: topics, health checks and failures. */
@Internal
package io.kspectra.service;

import io.kspectra.dft.Internal;
