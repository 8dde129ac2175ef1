import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

import { until } from "../relayer/rig";

const ROOT = join(__dirname, "..", "..");

export const HARDHAT = [process.execPath, require.resolve("hardhat/internal/cli/bootstrap")];

/** Runs a command that starts the devnet, on free ports unless `ports` names some, in a process group of its own. */
export function launch([command, ...args], ports = {}) {
  const dataDir = mkdtempSync(join(tmpdir(), "devnet-"));
  const portFlags = Object.entries({ ethereum: 0, goliath: 0, api: 0, ...ports }).flatMap(([name, port]) => [
    `--${name}-port`,
    `${port}`,
  ]);
  // Hardhat passes its own settings to child processes through the environment.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith("HARDHAT_")));
  const child = spawn(command, [...args, ...portFlags, "--data-dir", dataDir], { cwd: ROOT, env, detached: true });
  const output = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"]) child[stream].on("data", (chunk) => (output[stream] += chunk));
  const exited = once(child, "close").then(([code]) => {
    rmSync(dataDir, { recursive: true });
    return { code, ...output };
  });

  return {
    output,
    exited,
    async description() {
      const path = join(dataDir, "devnet.json");
      await until(
        () => `devnet.json: ${output.stderr}`,
        () => existsSync(path),
        100_000,
      );
      return JSON.parse(readFileSync(path, "utf8"));
    },
    /** As a terminal does on Ctrl-C. */
    interrupt() {
      if (child.exitCode === null && child.signalCode === null) process.kill(-child.pid, "SIGINT");
      return exited;
    },
  };
}
