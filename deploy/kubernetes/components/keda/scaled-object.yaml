apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: kspectra
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: StatefulSet, name: kspectra}
  # A standby needs a second pod, and silent signals' windows close only while one runs.
  minReplicaCount: 2
  maxReplicaCount: 6
  advanced:
    # Slowly, since state moves. A new pod may wait 10 minutes for its first partition.
    horizontalPodAutoscalerConfig:
      behavior:
        scaleUp:
          stabilizationWindowSeconds: 180
          policies:
            - {type: Pods, value: 2, periodSeconds: 900}
        scaleDown:
          stabilizationWindowSeconds: 3600
          policies:
            - {type: Pods, value: 1, periodSeconds: 1800}
  triggers:
    - type: kafka
      metadata:
        bootstrapServersFromEnv: KAFKA_BOOTSTRAP_SERVERS
        # With no topic, KEDA adds up all of the group's: frames, inputs and the repartition topic.
        consumerGroup: kspectra
        # Waiting records for each pod, whatever their size.
        lagThreshold: "5000"
        offsetResetPolicy: earliest
        # More pods do not help a partition that stands still, as in an outage of the registry.
        excludePersistentLag: "true"
