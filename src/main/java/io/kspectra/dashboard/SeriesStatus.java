package io.kspectra.dashboard;

/**
 * How a series stands at one moment.
 *
 * @param windows how many are held
 * @param ageSeconds since its latest spectrum was computed
 */
record SeriesStatus(
    SeriesKey key, int windows, Summary latest, double ageSeconds, boolean overdue) {}
