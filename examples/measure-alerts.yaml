# Prometheus rules on the dashboard's /metrics; docs/grafana.md says how to use them.
groups:
  - name: kspectra-measures
    rules:
      # For a measure named velocity, in mm/s. Take the limit from the machine's maker or its standard.
      - alert: VibrationTooHigh
        expr: max by (signal, analysis) (kspectra_measure{name="velocity"}) > 7.1
        for: 3m
        labels: {severity: critical}
        annotations:
          summary: '{{ $labels.signal }} vibrates at {{ $value | printf "%.1f" }} mm/s RMS.'

      - alert: SensorSilent
        expr: |
          min by (signal, analysis) (kspectra_spectrum_overdue) == 1
          and on () max(kspectra_dashboard_live) == 1
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.signal }} has stopped sending."

      # After a restart the dashboard knows only the signals among the topic's recent records.
      - alert: SensorMissing
        expr: |
          max by (signal, analysis) (last_over_time(kspectra_spectrum_overdue[1d]))
          unless on (signal, analysis) kspectra_spectrum_overdue
          and on () max(kspectra_dashboard_live) == 1
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.signal }} was there within the last day, and is gone."

      - alert: MeasuresUnknown
        expr: absent(kspectra_dashboard_live == 1)
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: The dashboard is down or cannot read Kafka, so no measure is up to date.
