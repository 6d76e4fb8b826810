// A real etcd, API server and controller manager on loopback. With no scheduler or node, pods are
// created and admitted, and then stay Pending.
import { generateKeyPairSync, randomUUID } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { stringify } from "yaml";
import { Server, eventually, run, scratch } from "./processes.js";

const PORT = 6443;
const ETCD = "http://127.0.0.1:2379";
const home = scratch();
const token = randomUUID();

/**
 * @param {string} name
 * @param {string | Buffer} content
 */
function file(name, content) {
  writeFileSync(join(home, name), content);
  return join(home, name);
}

// Every call gets this, even one that needs no server, so none can reach a cluster of the user's.
const kubeconfig = file(
  "kubeconfig",
  stringify({
    apiVersion: "v1",
    kind: "Config",
    clusters: [{ name: "test", cluster: { server: `https://127.0.0.1:${PORT}`, "certificate-authority": "apiserver.crt" } }],
    users: [{ name: "test", user: { token } }],
    contexts: [{ name: "test", context: { cluster: "test", user: "test" } }],
    "current-context": "test",
  }),
);

/**
 * @param {string[]} args
 * @param {string} [input]
 */
export function kubectl(args, input) {
  return run(["kubectl", `--kubeconfig=${kubeconfig}`, `--cache-dir=${home}/cache`, "--warnings-as-errors", ...args], { input });
}

/**
 * @param {string[]} args
 * @param {string} [input]
 */
export function helm(args, input) {
  return run(["helm", `--kubeconfig=${kubeconfig}`, ...args], { input, env: { ...process.env, KUBECACHEDIR: `${home}/cache` } });
}

export async function startControlPlane() {
  const { privateKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });
  const key = file("service-accounts.key", privateKey.export({ type: "sec1", format: "pem" }));
  new Server("etcd", [
    "etcd",
    `--data-dir=${scratch()}`,
    `--listen-client-urls=${ETCD}`,
    `--advertise-client-urls=${ETCD}`,
    "--listen-peer-urls=http://127.0.0.1:2380",
    "--unsafe-no-fsync",
  ]);
  new Server("kube-apiserver", [
    "kube-apiserver",
    `--etcd-servers=${ETCD}`,
    "--bind-address=127.0.0.1",
    "--advertise-address=127.0.0.1",
    "--endpoint-reconciler-type=none", // It would refuse to advertise loopback.
    `--secure-port=${PORT}`,
    `--cert-dir=${home}`,
    "--service-cluster-ip-range=10.96.0.0/24",
    "--authorization-mode=RBAC",
    `--token-auth-file=${file("tokens.csv", `${token},admin,admin,system:masters\n`)}`,
    "--service-account-issuer=test",
    `--service-account-key-file=${key}`,
    `--service-account-signing-key-file=${key}`,
  ]);
  await eventually(() => kubectl(["get", "--raw=/readyz"]));
  new Server("kube-controller-manager", [
    "kube-controller-manager",
    `--kubeconfig=${kubeconfig}`,
    "--secure-port=0",
    "--leader-elect=false",
    "--controllers=deployment,replicaset,statefulset,disruption,serviceaccount,garbagecollector,pvc-protection",
  ]);
}
