package io.kspectra.signal;

/** The indices [from, until). */
public record Range(long from, long until) {}
