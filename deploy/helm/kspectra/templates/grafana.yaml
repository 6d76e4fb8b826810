{{- if .Values.grafana.enabled }}
apiVersion: v1
kind: ConfigMap
metadata:
  name: {{ include "kspectra.name" . }}-grafana
  # Grafana's sidecar loads the ConfigMaps that have this label.
  labels: {grafana_dashboard: "1"}
data:
  kspectra.json: {{ .Files.Get "files/grafana.json" | toJson }}
{{- end }}
