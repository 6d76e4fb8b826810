apiVersion: v1
kind: ConfigMap
metadata:
  name: {{ include "kspectra.name" . }}-config
data:
  kspectra.yaml: |
    {{- toYaml .Values.config | nindent 4 }}
---
apiVersion: v1
kind: ConfigMap
metadata:
  name: {{ include "kspectra.name" . }}-connection
data:
  {{- toYaml .Values.connection | nindent 2 }}
