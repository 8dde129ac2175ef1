import { spawnSync, type SpawnSyncOptions } from "node:child_process";

const TIMEOUT_MS = 300_000;

/** Runs a program to its end, and returns what it printed. */
export function runTool(
  program: string,
  args: string[],
  options: Pick<SpawnSyncOptions, "cwd" | "input"> = {},
): string {
  const { error, status, stdout, stderr } = spawnSync(program, args, {
    ...options,
    encoding: "utf8",
    timeout: TIMEOUT_MS,
  });
  if (error && "code" in error && error.code === "ENOENT") {
    throw new Error(
      `${program} is not installed. On Debian, ".ci/with-provers npm run prove" installs what is needed.`,
    );
  }
  if (error) throw error;
  if (status !== 0) throw new Error(`${[program, ...args].join(" ")} failed:\n${stdout}${stderr}`);
  return stdout;
}
