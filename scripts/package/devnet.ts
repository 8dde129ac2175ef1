import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

import type { EmptyProject } from "./empty-project";
import { userEnvironment } from "./run";

const START_TIMEOUT_MS = 300_000;

/** Runs `work` while the project's own `hardhat bridge:dev` is up, and gives it the path of `devnet.json`. */
export async function withDevnet<Result>(
  { directory }: EmptyProject,
  work: (path: string) => Promise<Result>,
): Promise<Result> {
  const ports = ["ethereum", "goliath", "api"].flatMap((name) => [`--${name}-port`, "0"]);
  const hardhat = join(directory, "node_modules", ".bin", "hardhat");
  const devnet = spawn(hardhat, ["bridge:dev", ...ports, "--data-dir", "devnet"], {
    cwd: directory,
    env: userEnvironment(),
    stdio: ["ignore", "ignore", "inherit"],
  });
  const exit = once(devnet, "exit");
  try {
    const [path, deadlineMs] = [join(directory, "devnet", "devnet.json"), Date.now() + START_TIMEOUT_MS];
    while (!existsSync(path)) {
      if (devnet.exitCode !== null || Date.now() > deadlineMs) throw new Error("The devnet did not start");
      await sleep(100);
    }
    return await work(path);
  } finally {
    devnet.kill();
    await exit;
  }
}
