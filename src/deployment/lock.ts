import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";

import { readTextFile } from "../files/read-text";
import { DeploymentError } from "./deployment-error";

function isRunning(pid: number): boolean {
  try {
    return pid > 0 && process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** Keeps a second run from writing the same records, and returns the release. A dead process's lock is taken over. */
export function takeLock(path: string): () => void {
  mkdirSync(dirname(path), { recursive: true });
  for (;;) {
    try {
      writeFileSync(path, String(process.pid), { flag: "wx" });
      return () => rmSync(path, { force: true });
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
    }
    const holder = Number(readTextFile(path));
    // In a container, every run has the same process id.
    if (holder !== process.pid && isRunning(holder)) {
      throw new DeploymentError(`Process ${holder} is deploying already. If it is not, delete ${path}`);
    }
    rmSync(path, { force: true });
  }
}
