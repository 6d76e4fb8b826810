apiVersion: monitoring.coreos.com/v1
kind: PodMonitor
metadata:
  name: kspectra-dashboard
spec:
  selector:
    matchLabels:
      app.kubernetes.io/name: kspectra
      app.kubernetes.io/component: dashboard
  podMetricsEndpoints:
    - port: http
      path: /metrics
      interval: 30s
      basicAuth:
        username: {name: kspectra-scraper, key: username}
        password: {name: kspectra-credentials, key: DASHBOARD_PASSWORD}
      # Under the processor's job, it would hide that no processor is left.
      relabelings:
        - {targetLabel: job, replacement: kspectra-dashboard}
---
# The dashboard takes any user name, but the operator reads one only from a Secret.
apiVersion: v1
kind: Secret
metadata:
  name: kspectra-scraper
stringData: {username: prometheus}
