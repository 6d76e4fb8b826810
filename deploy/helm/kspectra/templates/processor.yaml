{{- $name := include "kspectra.name" . }}
{{- $labels := include "kspectra.labels" (list . "processor") }}
{{- $inputTopics := include "kspectra.inputTopics" . }}

{{- /* Other input topics give Kafka Streams other tasks, so old and new pods must never meet. */}}
{{- with lookup "apps/v1" "StatefulSet" .Release.Namespace $name }}
{{- if ne $inputTopics (dig "metadata" "annotations" "kspectra.io/input-topics" "" .) }}
{{- fail (printf "The input topics change, which a rolling update cannot do. Stop the processor, then try again: kubectl -n %s delete statefulset %s --cascade=foreground" $.Release.Namespace $name) }}
{{- end }}
{{- end }}
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: {{ $name }}
  labels:
    {{- $labels | nindent 4 }}
  annotations:
    kspectra.io/input-topics: {{ quote $inputTopics }}
spec:
  {{- if not .Values.keda.enabled }}
  replicas: {{ .Values.processor.replicas }}
  {{- end }}
  serviceName: {{ $name }}
  podManagementPolicy: Parallel
  # The changelog holds the state. A volume left unused for days would miss its deletions.
  persistentVolumeClaimRetentionPolicy: {whenScaled: Delete, whenDeleted: Delete}
  selector:
    matchLabels:
      {{- $labels | nindent 6 }}
  template:
    metadata:
      {{- include "kspectra.podMetadata" (list . "processor") | nindent 6 }}
    spec:
      {{- include "kspectra.podSettings" . | nindent 6 }}
      # The processor needs up to 25 s. Killed sooner, it must restore all its state.
      terminationGracePeriodSeconds: 60
      # A standby is of most use on another node.
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              {{- $labels | nindent 14 }}
      containers:
        - name: processor
          args: [run, --config, /etc/kspectra/kspectra.yaml]
          {{- include "kspectra.containerSettings" . | nindent 10 }}
          env:
            {{- include "kspectra.env" . | nindent 12 }}
            {{- with .Values.processor.env }}
            {{- toYaml . | nindent 12 }}
            {{- end }}
          ports:
            - {name: http, containerPort: {{ .Values.config.http.port }}}
          resources:
            {{- toYaml .Values.processor.resources | nindent 12 }}
          volumeMounts:
            {{- include "kspectra.volumeMounts" . | nindent 12 }}
            - {name: state, mountPath: {{ get .Values.config.kafka "state.dir" | quote }}}
      volumes:
        {{- include "kspectra.volumes" . | nindent 8 }}
        - name: tmp
          emptyDir: {sizeLimit: 256Mi}
  volumeClaimTemplates:
    - metadata: {name: state}
      spec:
        accessModes: [ReadWriteOnce]
        {{- with .Values.processor.storage.className }}
        storageClassName: {{ quote . }}
        {{- end }}
        resources:
          requests: {storage: {{ .Values.processor.storage.size }}}
---
apiVersion: v1
kind: Service
metadata:
  name: {{ $name }}
  labels:
    {{- $labels | nindent 4 }}
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector:
    {{- $labels | nindent 4 }}
  ports:
    - {name: http, port: 8080, targetPort: http}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: {{ $name }}
  labels:
    {{- $labels | nindent 4 }}
spec:
  maxUnavailable: 1
  # While Kafka is down no pod is ready, and that must not block a node's drain.
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      {{- $labels | nindent 6 }}
