// Renders deploy/kubernetes and the chart.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { parse, parseAllDocuments, stringify } from "yaml";
import { helm, kubectl } from "./control-plane.js";
import { REPOSITORY, scratch } from "./processes.js";

export const KUBERNETES = join(REPOSITORY, "deploy/kubernetes");
export const CHART = join(REPOSITORY, "deploy/helm/kspectra");

/** @typedef {Record<string, any>} Resource */

/** The chart's values for all that Kustomize's components add. */
export const ALL_PARTS = Object.fromEntries(
  ["keda", "strimzi", "prometheus", "grafana"].map((part) => [part, { enabled: true }]),
);

/**
 * @param {string} text
 * @returns {Resource[]}
 */
function parseResources(text) {
  return parseAllDocuments(text).flatMap((document) => document.toJS() ?? []);
}

/** @param {string} directory */
export function render(directory) {
  return parseResources(kubectl(["kustomize", directory]));
}

/**
 * Writes an overlay of the base, and returns its directory.
 * @param {string[]} components
 * @param {Resource} [config] in place of the base's kspectra.yaml
 */
export function overlay(components, config) {
  const directory = scratch();
  const path = (/** @type {string} */ name) => relative(directory, join(KUBERNETES, name));
  /** @type {Resource} */
  const kustomization = { resources: [path("base")], components: components.map((name) => path(`components/${name}`)) };
  if (config) {
    writeFileSync(join(directory, "kspectra.yaml"), stringify(config));
    kustomization.configMapGenerator = [{ name: "kspectra-config", behavior: "replace", files: ["kspectra.yaml"] }];
  }
  writeFileSync(join(directory, "kustomization.yaml"), stringify(kustomization));
  return directory;
}

/** @param {Resource | string} values as an object, or as YAML */
export function renderChart(values, chart = CHART) {
  const text = typeof values === "string" ? values : JSON.stringify(values);
  return parseResources(helm(["template", "kspectra", chart, "--values=-"], text));
}

/** @returns {Resource} */
export function baseConfig() {
  return parse(readFileSync(join(KUBERNETES, "base/kspectra.yaml"), "utf8"));
}

/**
 * The one resource of a kind, or of a kind and a name.
 * @param {Resource[]} resources
 * @param {string} kind
 * @param {string} [name] without the hash that Kustomize may have added
 */
export function one(resources, kind, name = ".*") {
  const named = new RegExp(`^${name}(-\\w{10})?$`);
  const found = resources.filter((resource) => resource.kind === kind && named.test(resource.metadata.name));
  assert.equal(found.length, 1, `${kind} ${name}`);
  return found[0];
}
