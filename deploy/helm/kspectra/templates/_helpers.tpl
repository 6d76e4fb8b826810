{{/* The start of every resource's name. It leaves room for the suffixes that a StatefulSet adds. */}}
{{- define "kspectra.name" -}}
{{- $name := ternary .Release.Name (print .Release.Name "-kspectra") (contains "kspectra" .Release.Name) -}}
{{- if not (regexMatch "^[a-z][^.]{0,51}$" $name) -}}
{{- fail (printf "Rename the release: %s must start with a letter, have no dot, and fit 52 characters." $name) -}}
{{- end -}}
{{- $name -}}
{{- end }}

{{/* The labels, and the selector, of one component. Takes a list of $ and the component's name. */}}
{{- define "kspectra.labels" -}}
app.kubernetes.io/name: kspectra
app.kubernetes.io/instance: {{ (first .).Release.Name | quote }}
app.kubernetes.io/component: {{ last . }}
{{- end }}

{{/* The topics of config.inputs, sorted, with commas between. */}}
{{- define "kspectra.inputTopics" -}}
{{- $topics := list -}}
{{- range .Values.config.inputs }}{{ $topics = append $topics .topic }}{{ end -}}
{{- $topics | uniq | sortAlpha | join "," -}}
{{- end }}
