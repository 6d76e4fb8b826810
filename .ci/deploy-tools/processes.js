// Running programs and waiting for them, for the other scripts here.
import { execFileSync, spawn } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

export const REPOSITORY = resolve(import.meta.dirname, "../..");
const PATIENCE_MS = 240_000;

/** @type {Set<Server>} */
const servers = new Set();
let gaveUp = false;
const scratchRoot = mkdtempSync(join(tmpdir(), "kspectra-deploy-"));
process.on("exit", () => rmSync(scratchRoot, { recursive: true, force: true }));

/** A new directory that lasts until this script ends. */
export function scratch() {
  return mkdtempSync(join(scratchRoot, "d"));
}

/**
 * Returns what a command prints, or throws with it.
 * @param {string[]} command
 * @param {import("node:child_process").ExecFileSyncOptions} [options]
 */
export function run([program, ...args], options) {
  try {
    return String(execFileSync(program, args, { cwd: REPOSITORY, stdio: "pipe", ...options }));
  } catch (/** @type {any} */ failure) {
    throw new Error(`${failure.message}\n${failure.stdout}`);
  }
}

/** A program in the background. */
export class Server {
  log = "";

  /**
   * @param {string} name
   * @param {string[]} command
   * @param {string} [input]
   */
  constructor(name, [program, ...args], input = "") {
    this.name = name;
    this.child = spawn(program, args, { stdio: ["pipe", "pipe", "pipe", "pipe"] });
    // A quick program may have ended before it is written to. Its status tells the rest.
    this.child.stdin.on("error", () => {}).end(input);
    this.child.stdout.on("data", (text) => (this.log += text));
    this.child.stderr.on("data", (text) => (this.log += text));
    servers.add(this);
    /** @type {Promise<number | null>} */
    this.status = new Promise((done) => this.child.on("close", done));
  }

  /** @param {NodeJS.Signals} signal */
  signal(signal) {
    this.child.kill(signal);
  }

  /** @param {NodeJS.Signals} signal */
  stop(signal) {
    this.signal(signal);
    return this.finish();
  }

  /** Waits for an end that is expected. */
  finish() {
    servers.delete(this);
    return this.status;
  }
}

export async function killServers() {
  await Promise.all([...servers].map((server) => server.stop("SIGKILL")));
}

/**
 * Tries a check until it stops throwing. Gives up at once if a server has died, or after an earlier failure.
 * @param {() => unknown} check
 */
export async function eventually(check) {
  for (const deadline = Date.now() + PATIENCE_MS; ; await sleep(250)) {
    try {
      return await check();
    } catch (failure) {
      if (gaveUp) {
        throw failure;
      }
      if (Date.now() > deadline || [...servers].some(({ child }) => child.exitCode !== null)) {
        gaveUp = true;
        const logs = [...servers].map(({ name, log }) => `\n--- ${name}\n${log.slice(-3000)}`);
        throw new Error(failure + logs.join(""), { cause: failure });
      }
    }
  }
}
