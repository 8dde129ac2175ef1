import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";

import { API_PREFIX } from "../src/relayer/api/paths";
import { ROOT, type Stage } from "./rehearse-stage";

export interface RunningRelayer {
  /** Without the API's prefix. */
  url: string;
  /** What it has logged. */
  lines: string[];
  /** Resolves to its exit code. */
  stop(): Promise<unknown>;
}

const START_TIMEOUT_MS = 120_000;

/** Starts `goliath-bridge relay` from the description that the scripts wrote. */
export async function startRelayCommand({ directory, records, variables }: Stage): Promise<RunningRelayer> {
  const path = join(directory, "relayer.json");
  const config = {
    deployment: join(records, "mainnet.json"),
    chains: { goliath: { holdSeconds: 0 } },
    pollIntervalMs: 100,
    api: { port: 0, rateLimit: false },
  };
  writeFileSync(path, JSON.stringify(config));

  console.log("\n$ goliath-bridge relay --config relayer.json");
  const args = ["-r", "ts-node/register/transpile-only", "src/relayer/cli.ts", "relay", "--config", path];
  const env = { ...process.env, ...variables };
  const child = spawn(process.execPath, args, { cwd: ROOT, env, stdio: ["ignore", "pipe", "inherit"] });
  const exited = once(child, "exit").then(([code]: unknown[]) => code);
  const stop = (): Promise<unknown> => {
    child.kill("SIGTERM");
    return exited;
  };

  const lines: string[] = [];
  const listening = new Promise<string>((resolve) => {
    createInterface(child.stdout).on("line", (line) => {
      lines.push(line);
      const { url } = (line.startsWith("{") ? JSON.parse(line) : {}) as { url?: string };
      if (url !== undefined) resolve(url);
    });
  });
  const timer = setTimeout(() => child.kill("SIGKILL"), START_TIMEOUT_MS);
  const url = await Promise.race([listening, exited]).finally(() => clearTimeout(timer));
  assert.ok(typeof url === "string", `The relayer did not start\n${lines.join("\n")}`);
  console.log(`Its API is at ${url}${API_PREFIX}.`);
  return { url, lines, stop };
}
