import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

import { devDependencies, name, version } from "../../package.json";
import { ROOT, run } from "./run";

/** A package that this workspace develops with. It is installed in the same range. */
export type Tool = keyof typeof devDependencies;

/** A stranger's project, outside the workspace, so that nothing resolves from the workspace's `node_modules`. */
export interface EmptyProject {
  directory: string;
  /** Runs a command in it, and returns its stdout. A failure throws with all that it printed. */
  run(command: string, ...args: string[]): Promise<string>;
  add(...tools: Tool[]): Promise<void>;
  /** Installs packages that this workspace does not have, each as `name@range`. */
  install(...specs: string[]): Promise<void>;
}

/** Runs `work` in a new temporary folder, and removes that afterwards. */
export async function inTemporaryFolder<Result>(work: (folder: string) => Promise<Result>): Promise<Result> {
  const folder = mkdtempSync(join(tmpdir(), "goliath-package-"));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Builds and packs the workspace into `folder`, and returns the tarball's path. */
export async function pack(folder: string): Promise<string> {
  await run(ROOT, "npm", "pack", "--pack-destination", folder);
  return join(folder, `${name}-${version}.tgz`);
}

/** Commits the working tree, changes included, to a new repository in `folder`, and returns its git URL. */
export async function publishToGit(folder: string): Promise<string> {
  const repository = join(folder, "repository");
  const paths = (await run(ROOT, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard")).split("\0");
  for (const path of paths) if (path && existsSync(join(ROOT, path))) cpSync(join(ROOT, path), join(repository, path));

  const settings = ["user.name=check", "user.email=check@localhost", "commit.gpgsign=false"].flatMap((setting) => [
    "-c",
    setting,
  ]);
  for (const args of [["init"], ["add", "--all"], ["commit", "--message", "Check the package"]]) {
    await run(repository, "git", ...settings, ...args);
  }
  return `git+${pathToFileURL(repository).href}`;
}

/**
 * Makes a project in `directory` with only the package installed, from a tarball's path or a git URL, and `tools`.
 *
 * @example
 * await inTemporaryFolder(async (folder) => {
 *   const project = await createEmptyProject(join(folder, "app"), await pack(folder), ["hardhat", "solc"]);
 *   await project.run("npx", "hardhat", "test");
 * });
 */
export async function createEmptyProject(directory: string, source: string, tools: Tool[] = []): Promise<EmptyProject> {
  mkdirSync(directory, { recursive: true });
  writeFileSync(join(directory, "package.json"), JSON.stringify({ private: true }));
  const specOf = (tool: Tool): string => `${tool}@${devDependencies[tool]}`;
  const install = async (...specs: string[]): Promise<void> =>
    void (await run(directory, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", ...specs));

  await install(source, ...tools.map(specOf));
  return {
    directory,
    run: (command, ...args) => run(directory, command, ...args),
    install,
    add: (...more) => install(...more.map(specOf)),
  };
}
