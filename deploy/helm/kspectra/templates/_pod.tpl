{{/* What the processor's and the dashboard's pods share. */}}

{{/* Takes a list of $ and the component's name. */}}
{{- define "kspectra.podMetadata" -}}
{{- $values := (first .).Values -}}
{{- /* A change of the configuration changes this, which restarts the pods. */ -}}
{{- $checksum := dict "checksum/config" (list $values.config $values.connection | toJson | sha256sum) -}}
labels:
  {{- merge (include "kspectra.labels" . | fromYaml) (default dict $values.podLabels) | toYaml | nindent 2 }}
annotations:
  {{- merge $checksum (default dict $values.podAnnotations) | toYaml | nindent 2 }}
{{- end }}

{{- define "kspectra.podSettings" -}}
automountServiceAccountToken: false
enableServiceLinks: false
securityContext:
  {{- toYaml .Values.podSecurityContext | nindent 2 }}
{{- range $key := list "serviceAccountName" "imagePullSecrets" "priorityClassName" "nodeSelector" "tolerations" "affinity" }}
{{- with get $.Values $key }}
{{ dict $key . | toYaml }}
{{- end }}
{{- end }}
{{- with .Values.extraJars.image }}
initContainers:
  - name: extra-jars
    image: {{ quote . }}
    command: [cp, -RL, {{ print $.Values.extraJars.path "/." | quote }}, /extra-jars]
    resources:
      requests: {cpu: 100m, memory: 64Mi}
      limits: {cpu: "1", memory: 64Mi}
    {{- include "kspectra.containerSecurity" $ | nindent 4 }}
    volumeMounts:
      - {name: extra-jars, mountPath: /extra-jars}
{{- end }}
{{- end }}

{{- define "kspectra.containerSecurity" -}}
securityContext:
  readOnlyRootFilesystem: true
  allowPrivilegeEscalation: false
  capabilities: {drop: [ALL]}
{{- end }}

{{- define "kspectra.containerSettings" -}}
image: {{ printf "%s:%s" .Values.image.repository (default .Chart.AppVersion .Values.image.tag) | quote }}
imagePullPolicy: {{ .Values.image.pullPolicy }}
envFrom:
  - configMapRef: {name: {{ include "kspectra.name" . }}-connection}
  {{- with .Values.existingSecret }}
  - secretRef: {name: {{ quote . }}}
  {{- end }}
# Not /health/ready: a restart would mend neither an outage nor a long restore.
startupProbe:
  httpGet: {path: /health/live, port: http}
  periodSeconds: 2
  failureThreshold: 60
livenessProbe:
  httpGet: {path: /health/live, port: http}
  periodSeconds: 10
  timeoutSeconds: 5
readinessProbe:
  httpGet: {path: /health/ready, port: http}
  periodSeconds: 5
  timeoutSeconds: 5
{{ include "kspectra.containerSecurity" . }}
{{- end }}

{{- define "kspectra.env" -}}
- name: POD_NAME
  valueFrom:
    fieldRef: {fieldPath: metadata.name}
{{- if or .Values.extraJars.image .Values.extraJars.volume }}
- {name: KSPECTRA_CLASSPATH, value: "/extra-jars/*"}
{{- end }}
{{- end }}

{{- define "kspectra.volumeMounts" -}}
- {name: config, mountPath: /etc/kspectra, readOnly: true}
# RocksDB and the compressors unpack their native libraries here.
- {name: tmp, mountPath: /tmp}
{{- if or .Values.extraJars.image .Values.extraJars.volume }}
- {name: extra-jars, mountPath: /extra-jars, readOnly: true}
{{- end }}
{{- with .Values.extraVolumeMounts }}
{{ toYaml . }}
{{- end }}
{{- end }}

{{/* All but tmp, whose size differs. */}}
{{- define "kspectra.volumes" -}}
- name: config
  configMap: {name: {{ include "kspectra.name" . }}-config}
{{- if and .Values.extraJars.image .Values.extraJars.volume }}
{{- fail "extraJars has both an image and a volume: keep one." }}
{{- else if .Values.extraJars.image }}
- {name: extra-jars, emptyDir: {}}
{{- else if .Values.extraJars.volume }}
- {{ merge (dict "name" "extra-jars") .Values.extraJars.volume | toJson }}
{{- end }}
{{- with .Values.extraVolumes }}
{{ toYaml . }}
{{- end }}
{{- end }}
