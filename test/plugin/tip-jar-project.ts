import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { stripVTControlCharacters } from "node:util";

import { build } from "esbuild";

const ROOT = join(__dirname, "../..");
const MODULES = realpathSync(join(ROOT, "node_modules"));

/** A copy of fixtures/tip-jar that can see every installed package, or only the ones named. */
export async function createProject(packages?: string[]) {
  const directory = mkdtempSync(join(tmpdir(), "tip-jar-"));
  cpSync(join(ROOT, "fixtures/tip-jar"), directory, { recursive: true });
  writeFileSync(join(directory, "package.json"), "{}");
  for (const name of packages ?? [""]) {
    const link = join(directory, "node_modules", name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(join(MODULES, name), link, "junction");
  }
  await build({
    absWorkingDir: ROOT,
    entryPoints: { "goliath-plugin": "src/plugin/index.ts", "bundled-solc": "scripts/build/bundled-solc.ts" },
    outdir: directory,
    outExtension: { ".js": ".cjs" },
    bundle: true,
    platform: "node",
    packages: "external",
    logLevel: "error",
  });

  /** Starts a Hardhat command. `config` is merged into the project's. */
  function start(args, { config = {}, before = [], after = [], env = {} } = {}) {
    const inherited = Object.entries(process.env).filter(
      ([name]) => !/^(HARDHAT|TS_NODE|SOLIDITY_COVERAGE)/.test(name),
    );
    const child = spawn(process.execPath, [join(MODULES, "hardhat/internal/cli/cli.js"), ...args], {
      cwd: directory,
      env: {
        ...Object.fromEntries(inherited),
        EXTRA_CONFIG: JSON.stringify(config),
        PLUGINS_BEFORE: before.join(),
        PLUGINS_AFTER: after.join(),
        ...env,
      },
    });
    let raw = "";
    const output = () => stripVTControlCharacters(raw);
    for (const stream of [child.stdout, child.stderr]) {
      stream.on("data", (chunk) => child.emit("output", (raw += chunk)));
    }
    const ended = once(child, "close").then(([code]) => ({ code, output: output() }));

    /** Resolves with the first match in the output, and fails if the command ends without one. */
    async function printed(pattern) {
      while (!pattern.test(output())) {
        const hasEnded = await Promise.race([once(child, "output").then(() => false), ended.then(() => true)]);
        if (hasEnded && !pattern.test(output())) throw new Error(`No ${pattern} in:\n${output()}`);
      }
      return pattern.exec(output());
    }
    return { ended, output, printed, stop: () => (child.kill(), ended) };
  }

  return {
    directory,
    start,
    run: (args, options?) => start(args, options).ended,
    remove: () => rmSync(directory, { recursive: true }),
  };
}
