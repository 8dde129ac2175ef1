import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";

import type { EmptyProject } from "./empty-project";
import { userEnvironment } from "./run";

const START_TIMEOUT_MS = 300_000;

/**
 * Runs `work` while one of the project's own commands is up. It counts as up once its output matches `ready`, whose
 * first group `work` is given.
 */
export async function withService<Result>(
  { directory }: EmptyProject,
  commandLine: string,
  ready: RegExp,
  work: (found: string) => Promise<Result>,
): Promise<Result> {
  const [program = "", ...args] = commandLine.split(" ");
  const service = spawn(join(directory, "node_modules", ".bin", program), args, {
    cwd: directory,
    env: userEnvironment(directory),
    stdio: ["ignore", "pipe", "inherit"],
  });
  const exit = once(service, "exit");
  const timer = setTimeout(() => service.kill("SIGKILL"), START_TIMEOUT_MS);
  try {
    let output = "";
    const found = await new Promise<string>((resolve, reject) => {
      service.stdout.on("data", (chunk: Buffer) => {
        const match = ready.exec((output += chunk.toString()));
        if (match) resolve(match[1] ?? "");
      });
      exit.then(() => reject(new Error(`${commandLine} did not start:\n${output}`)), reject);
    });
    clearTimeout(timer);
    return await work(found);
  } finally {
    clearTimeout(timer);
    service.kill();
    await exit;
  }
}
