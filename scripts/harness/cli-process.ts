import { type ChildProcess, spawn } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";

import { buildSync } from "esbuild";

import type { RelayerOptions } from "../../src/relayer";

const ROOT = join(__dirname, "..", "..");

const running = new Set<ChildProcess>();
let bundle: string | undefined;

/** The CLI as one file, built once, since ts-node would compile it anew for every process. */
function bundledCli(): string {
  if (bundle !== undefined) return bundle;
  // Inside the project, so that the native modules are found.
  mkdirSync(join(ROOT, "cache"), { recursive: true });
  const directory = mkdtempSync(join(ROOT, "cache", "cli-"));
  process.once("exit", () => {
    for (const child of running) child.kill("SIGKILL");
    rmSync(directory, { recursive: true, force: true });
  });
  const outfile = join(directory, "cli.cjs");
  const external = ["libsql", "pg", "secp256k1", "keccak", "jsonc-parser", "hardhat", "@babel/*", "@solidity-parser/*"];
  buildSync({ entryPoints: [join(ROOT, "src/cli/main.ts")], outfile, bundle: true, platform: "node", external });
  return (bundle = outfile);
}

/** The real `goliath-bridge` command in a process of its own. It inherits no environment, so no real key or URL. */
export class CliProcess {
  /** Every line of its stdout and stderr so far. */
  readonly output: string[] = [];
  /** Its exit code, or the signal that ended it. */
  readonly exited: Promise<number | NodeJS.Signals>;
  /** Where it listens. Rejects with its output if it ends first. It needs a log level of `info`. */
  readonly url: Promise<string>;
  private readonly child: ChildProcess;

  constructor(args: readonly string[], env: Record<string, string> = {}) {
    const child = spawn(process.execPath, [bundledCli(), ...args], { env, stdio: ["ignore", "pipe", "pipe"] });
    running.add((this.child = child));
    this.exited = new Promise((resolve) =>
      child.once("close", (code, signal) => {
        running.delete(child);
        resolve(signal ?? code ?? 1);
      }),
    );
    this.url = new Promise((resolve, reject) => {
      for (const input of [child.stdout, child.stderr]) {
        createInterface({ input }).on("line", (line) => {
          this.output.push(line);
          const url = /"url":"([^"]+)".* listening"/.exec(line)?.[1];
          if (url !== undefined) resolve(url);
        });
      }
      void this.exited.then((how) => reject(new Error(`goliath-bridge ended (${how}): ${this.output.join("\n")}`)));
    });
    // A command that never listens is no failure unless someone waits for it to.
    this.url.catch(() => undefined);
  }

  get pid(): number | undefined {
    return this.child.pid;
  }

  /** The most memory that it has had resident. Only Linux tells, and only of a process that runs: else it is 0. */
  get peakMegabytes(): number {
    const path = `/proc/${this.pid}/status`;
    const kibibytes = existsSync(path) ? /VmHWM:\s*(\d+)/.exec(readFileSync(path, "utf8"))?.[1] : undefined;
    return Math.round((Number(kibibytes ?? 0) * 1024) / 1e6);
  }

  kill(signal: NodeJS.Signals): Promise<number | NodeJS.Signals> {
    this.child.kill(signal);
    return this.exited;
  }
}

/** Starts `goliath-bridge relay` with the options that `startRelayer` takes, through a config file at `configPath`. */
export function spawnRelayer(configPath: string, options: RelayerOptions): CliProcess {
  const { submitterKey, attesterKey, ...fields } = options;
  const ownKey = attesterKey !== undefined && { attesterKey: { env: "ATTESTER_PRIVATE_KEY" } };
  writeFileSync(configPath, JSON.stringify({ ...fields, ...ownKey, logLevel: "info" }));
  return new CliProcess(["relay", "--config", configPath], {
    SUBMITTER_PRIVATE_KEY: submitterKey,
    ATTESTER_PRIVATE_KEY: attesterKey ?? "",
  });
}
