# The settings of docker-compose.yml, which adds the analyses of examples/sensors.yaml.
kafka:
  bootstrap.servers: ${KAFKA_BOOTSTRAP_SERVERS}
  schema.registry.url: ${SCHEMA_REGISTRY_URL}
  state.dir: /var/lib/kspectra
http: {host: 0.0.0.0}
dashboard: {host: 0.0.0.0}
