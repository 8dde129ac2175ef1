import { fork, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, mkdirSync, readFileSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import type { Report, TestRun } from "./verdict";

export const ROOT = join(__dirname, "..", "..");

/** What the tests need. Nothing else is copied, so no `.env` is. */
const COPIED = [
  "bin",
  "contracts",
  "deploy",
  "docs",
  "fixtures",
  "scripts",
  "src",
  "test",
  "typechain-types",
  "hardhat.config.ts",
  "package.json",
  "tsconfig.json",
];

/** What tests need in place of all of Hardhat, which those that use it load themselves. */
export const TEST_SETUP = [
  "ts-node/register/transpile-only",
  "@nomicfoundation/hardhat-chai-matchers/internal/add-chai-matchers",
];

export interface TestWorker {
  run(request: TestRun): Promise<Report>;
  stop(): void;
}

/** A copy of the checkout, outside it. Mutants are written only here, so no way of ending a run leaves one behind. */
export class Sandbox {
  /** What an earlier run compiled in `folder` is kept, and its sources are replaced. */
  constructor(readonly folder: string) {
    mkdirSync(folder, { recursive: true });
    for (const name of COPIED) {
      rmSync(join(folder, name), { recursive: true, force: true });
      cpSync(join(ROOT, name), join(folder, name), { recursive: true, dereference: true });
    }
    this.link("node_modules", join(ROOT, "node_modules"));
  }

  link(name: string, target: string): void {
    if (!existsSync(join(this.folder, name))) symlinkSync(realpathSync(target), join(this.folder, name), "junction");
  }

  read(file: string): string {
    return readFileSync(join(this.folder, file), "utf8");
  }

  write(file: string, text: string): void {
    writeFileSync(join(this.folder, file), text);
  }

  /** A process that runs tests here. It ends with this one. */
  startTestWorker(): TestWorker {
    const execArgv = TEST_SETUP.flatMap((each) => ["--require", each]);
    const child = fork("scripts/mutants/test-worker.ts", { cwd: this.folder, execArgv, stdio: "ignore" });
    const died = { passed: 0, failure: { isOwn: false, message: "the tests' process ended" } };
    const ended = once(child, "exit").then(() => [died]);
    return {
      async run(request) {
        if (!child.connected) return died;
        child.send(request);
        const [report] = (await Promise.race([once(child, "message"), ended])) as [Report];
        return report;
      },
      stop: () => void child.kill(),
    };
  }

  /** Runs one of the installed packages' commands, and resolves with whether it succeeded and what it printed. */
  async run(command: string, args: string[]): Promise<{ isOk: boolean; output: string }> {
    const child = spawn(process.execPath, [join(ROOT, "node_modules", command), ...args], {
      cwd: this.folder,
      stdio: ["ignore", "pipe", "pipe"],
    });
    const kill = (): void => void child.kill();
    process.on("exit", kill);
    let output = "";
    for (const stream of [child.stdout, child.stderr])
      stream.on("data", (chunk: Buffer) => (output += chunk.toString()));
    const [code] = (await once(child, "close").finally(() => process.off("exit", kill))) as [number | null];
    return { isOk: code === 0, output };
  }
}
