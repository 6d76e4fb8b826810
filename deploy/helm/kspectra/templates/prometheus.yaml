{{- if .Values.prometheus.enabled }}
{{- $name := include "kspectra.name" . }}
{{- $labels := toJson (default dict .Values.prometheus.labels) }}
apiVersion: monitoring.coreos.com/v1
kind: PodMonitor
metadata:
  name: {{ $name }}
  labels: {{ $labels }}
spec:
  # The alerts and the Grafana dashboard look for job="kspectra".
  jobLabel: app.kubernetes.io/name
  selector:
    matchLabels:
      {{- include "kspectra.labels" (list . "processor") | nindent 6 }}
  podMetricsEndpoints:
    - {port: http, path: /metrics, interval: 30s}
---
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  name: {{ $name }}
  labels: {{ $labels }}
spec:
  {{- (.Files.Get "files/alerts.yaml" | fromYaml).spec | required "files/alerts.yaml must be a link to the alerts." | toYaml | nindent 2 }}
{{- if .Values.dashboard.enabled }}
---
apiVersion: monitoring.coreos.com/v1
kind: PodMonitor
metadata:
  name: {{ $name }}-dashboard
  labels: {{ $labels }}
spec:
  selector:
    matchLabels:
      {{- include "kspectra.labels" (list . "dashboard") | nindent 6 }}
  podMetricsEndpoints:
    - port: http
      path: /metrics
      interval: 30s
      basicAuth:
        username: {name: {{ $name }}-scraper, key: username}
        password: {name: {{ quote .Values.existingSecret }}, key: DASHBOARD_PASSWORD}
      # Under the processor's job, it would hide that no processor is left.
      relabelings:
        - {targetLabel: job, replacement: kspectra-dashboard}
---
# The dashboard takes any user name, but the operator reads one only from a Secret.
apiVersion: v1
kind: Secret
metadata:
  name: {{ $name }}-scraper
stringData: {username: prometheus}
{{- end }}
{{- end }}
