apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata:
  name: signal-frames
  labels: {strimzi.io/cluster: my-cluster}
spec:
  # Never change this later: a signal's open windows would stay behind on its old partition.
  partitions: 6
  replicas: 3
  config:
    min.insync.replicas: 2
    retention.ms: 259200000 # 3 days: the longest that the processor may be down.
    max.message.bytes: 1048588
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata:
  name: signal-spectra
  labels: {strimzi.io/cluster: my-cluster}
spec:
  partitions: 6
  replicas: 3
  config:
    min.insync.replicas: 2
    retention.ms: 2592000000 # 30 days
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata:
  name: signal-rejected
  labels: {strimzi.io/cluster: my-cluster}
spec:
  partitions: 6
  replicas: 3
  config:
    min.insync.replicas: 2
    retention.ms: 2592000000 # 30 days
    # At least 16 KiB more than a frame or an input's record, for the reason in its headers.
    max.message.bytes: 1114112
