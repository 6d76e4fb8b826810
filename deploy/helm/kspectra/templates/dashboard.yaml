{{- if .Values.dashboard.enabled }}
{{- $name := print (include "kspectra.name" .) "-dashboard" }}
{{- $labels := include "kspectra.labels" (list . "dashboard") }}
apiVersion: apps/v1
kind: Deployment
metadata:
  name: {{ $name }}
  labels:
    {{- $labels | nindent 4 }}
spec:
  # One is enough: all that it holds, it reads again from Kafka.
  replicas: 1
  selector:
    matchLabels:
      {{- $labels | nindent 6 }}
  template:
    metadata:
      {{- include "kspectra.podMetadata" (list . "dashboard") | nindent 6 }}
    spec:
      {{- include "kspectra.podSettings" . | nindent 6 }}
      containers:
        - name: dashboard
          args: [dashboard, --config, /etc/kspectra/kspectra.yaml]
          {{- include "kspectra.containerSettings" . | nindent 10 }}
          env:
            {{- include "kspectra.env" . | nindent 12 }}
            # Named, so that the pod does not start without it.
            - name: DASHBOARD_PASSWORD
              valueFrom:
                secretKeyRef:
                  name: {{ required "The dashboard needs existingSecret, a Secret with DASHBOARD_PASSWORD." .Values.existingSecret | quote }}
                  key: DASHBOARD_PASSWORD
            {{- with .Values.dashboard.env }}
            {{- toYaml . | nindent 12 }}
            {{- end }}
          ports:
            - {name: http, containerPort: {{ .Values.config.dashboard.port }}}
          resources:
            {{- toYaml .Values.dashboard.resources | nindent 12 }}
          volumeMounts:
            {{- include "kspectra.volumeMounts" . | nindent 12 }}
      volumes:
        {{- include "kspectra.volumes" . | nindent 8 }}
        - name: tmp
          emptyDir: {sizeLimit: 64Mi}
---
apiVersion: v1
kind: Service
metadata:
  name: {{ $name }}
  labels:
    {{- $labels | nindent 4 }}
spec:
  selector:
    {{- $labels | nindent 4 }}
  ports:
    - {name: http, port: 8090, targetPort: http}
{{- end }}
