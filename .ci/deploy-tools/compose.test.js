// Validates docker-compose.yml and runs its services, but for Kafka and the registry, for which the
// embedded ones stand in.
import assert from "node:assert/strict";
import { chmodSync, cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { after, test } from "node:test";
import { parse } from "yaml";
import { Container, image, seedVolume } from "./container.js";
import { eventually, killServers, run, scratch } from "./processes.js";
import { BROKERS, JARS, REGISTRY, assertNear, firstWindow, startBroker } from "./services.js";

const { services } = parse(run(["docker-compose", "config"]));
const DASHBOARD = "http://127.0.0.1:8090";
after(killServers);

/** @param {string} volume */
function mount(volume) {
  const [from, target, mode] = volume.split(":");
  const source = join(scratch(), basename(from));
  if (from.startsWith("/")) {
    cpSync(from, source, { recursive: true });
  } else {
    seedVolume(source, target);
  }
  if (target === "/compose") {
    const file = join(source, "kspectra.yaml");
    const text = readFileSync(file, "utf8");
    assert.equal(text.match(/host: 0\.0\.0\.0/g)?.length, 2, "published ports need both servers on every address");
    writeFileSync(file, text.replaceAll("0.0.0.0", "127.0.0.1"));
  }
  return { source, target, writable: mode === "rw" };
}

/** @param {string} target */
function temporary(target) {
  const source = scratch();
  chmodSync(source, 0o1777);
  return { source, target, writable: true };
}

/** What the meter uses of Kafka's image: /tmp, and the console producer. */
function kafkaImage() {
  const source = scratch();
  for (const jars of ["lib", "lib-broker"]) {
    cpSync(join(JARS, jars), join(source, "kafka/libs"), { recursive: true });
  }
  mkdirSync(join(source, "kafka/bin"));
  const script = `#!/bin/sh\nexec java -XX:TieredStopAtLevel=1 -cp '/opt/kafka/libs/*' org.apache.kafka.tools.ConsoleProducer "$@"\n`;
  writeFileSync(join(source, "kafka/bin/kafka-console-producer.sh"), script, { mode: 0o755 });
  chmodSync(source, 0o755);
  return [{ source, target: "/opt", writable: false }, temporary("/tmp")];
}

/** @param {string} name */
function up(name) {
  const { environment, volumes, tmpfs, entrypoint, command, build } = services[name];
  const env = { ...environment, KAFKA_BOOTSTRAP_SERVERS: BROKERS, SCHEMA_REGISTRY_URL: REGISTRY };
  assert.deepEqual(tmpfs, build && ["/tmp:exec,mode=1777"]);
  const mounts = [...volumes.map(mount), ...(build ? [temporary("/tmp")] : kafkaImage())];
  const sandbox = { name, user: image().user, env, mounts };
  return new Container(sandbox, [...(entrypoint ?? image().entrypoint), ...(command ?? [])]);
}

/**
 * @param {Container} container
 * @param {string} name whose health check to run in it
 */
async function isHealthy(container, name = container.name) {
  const [form, ...command] = services[name].healthcheck.test;
  assert.equal(form, "CMD");
  return (await container.exec(command)).status === 0;
}

test("the services name each other's addresses, and publish ports only on loopback", () => {
  const internal = services.kafka.environment.KAFKA_ADVERTISED_LISTENERS.match(/INTERNAL:\/\/(kafka:\d+)/)[1];
  const registry = services["schema-registry"].environment;
  assert.equal(registry.SCHEMA_REGISTRY_KAFKASTORE_BOOTSTRAP_SERVERS, internal);
  assert.deepEqual(services.meter.environment, { KAFKA_BOOTSTRAP_SERVERS: internal });
  for (const name of ["processor", "dashboard", "publisher"]) {
    assert.deepEqual(services[name].environment, {
      KAFKA_BOOTSTRAP_SERVERS: internal,
      SCHEMA_REGISTRY_URL: registry.SCHEMA_REGISTRY_LISTENERS.replace("0.0.0.0", "schema-registry"),
    });
  }
  for (const { ports = [], healthcheck } of Object.values(services)) {
    assert(healthcheck && ports.every((/** @type {string} */ port) => port.startsWith("127.0.0.1:")));
  }
  assert.doesNotMatch(image().user, /^(0|root)\b/);
});

test("the services become healthy, and the senders' signals reach the dashboard", async () => {
  const processor = up("processor");
  await eventually(async () => assert((await fetch("http://127.0.0.1:8080/health/live")).ok));
  assert(!(await isHealthy(processor)), "healthy without Kafka");
  for (const sender of ["meter", "publisher"]) {
    assert(!(await isHealthy(processor, sender)), `the ${sender}'s check passes where it does not run`);
  }
  startBroker();
  await eventually(async () => assert(await isHealthy(processor, "schema-registry")));
  for (const container of [up("meter"), processor]) {
    await eventually(async () => assert(await isHealthy(container)));
  }
  for (const container of [up("dashboard"), up("publisher")]) {
    await eventually(async () => assert(await isHealthy(container)));
  }

  // The amplitudes in deploy/compose/meter and publish. The decay's is its Fourier integral, times 2 / 10 s.
  for (const { hz, amplitude, ...series } of [
    { signal: "socket-1", analysis: "mains", hz: 150, amplitude: 0.04 * 230 * Math.SQRT2 },
    { signal: "vibration", analysis: "bearing", hz: 708, amplitude: 0.4 },
    { signal: "vibration", analysis: "bearing-faults", hz: 29.5, amplitude: 1 },
    { signal: "pressure", analysis: "swell", hz: 0.12, amplitude: 2 },
    { signal: "decay", analysis: "relaxation", hz: 0.1, amplitude: 0.0565 },
  ]) {
    await eventually(() => firstWindow(DASHBOARD, series));
    const row = (await firstWindow(DASHBOARD, series)).find((each) => Math.abs(Number(each.hz) - hz) < 1e-9);
    assertNear(row?.magnitude, amplitude, 0.03 * amplitude);
  }
  assert.equal(await processor.stop("SIGTERM"), 0, processor.log);
});
