import { existsSync, readdirSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, sep } from "node:path";

import { minimatch } from "minimatch";

import { ValidationError } from "../amounts/errors";
import { printable } from "./report";

/** A project, as far as the lint needs it. Paths are absolute. */
export interface Project {
  readonly root: string;
  /** The folder of the contracts. */
  readonly sources: string;
  /** Folders that a compiler writes. */
  readonly generated: readonly string[];
  readonly exclude: readonly string[];
}

const SOLIDITY = /\.sol$/i;
const SCRIPT = /\.([cm]?[jt]s|[jt]sx)$/i;
const NOT_WRITTEN_BY_HAND = /\.(d\.[cm]?ts|min\.js)$/;
/** Skipped beside a package.json only, so that `contracts/build/` is still checked. */
const OUTPUT_FOLDERS = ["artifacts", "build", "cache", "coverage", "dist", "out", "typechain", "typechain-types"];

export function isSolidity(path: string): boolean {
  return SOLIDITY.test(path);
}

export function displayPath(root: string, path: string): string {
  return relative(root, path).split(sep).join("/");
}

export function isExcluded({ root, exclude }: Project, path: string): boolean {
  const file = displayPath(root, path);
  return exclude.some((written) => {
    const fromRoot = isAbsolute(written) ? displayPath(root, written) : written;
    const pattern = fromRoot.replaceAll("\\", "/").replace(/^\.\/|\/+$/g, "");
    if (file === pattern || file.startsWith(`${pattern}/`)) return true;
    return [pattern, `${pattern}/**`].some((glob) => minimatch(file, glob, { dot: true, nonegate: true }));
  });
}

function isSkippedFolder({ root, sources, generated }: Project, folder: string): boolean {
  const name = basename(folder);
  const parent = dirname(folder);
  if (name === "node_modules" || name.startsWith(".") || generated.includes(folder)) return true;
  if (folder === sources) return false;
  if (name === "lib") return existsSync(join(parent, "foundry.toml"));
  return OUTPUT_FOLDERS.includes(name) && (parent === root || existsSync(join(parent, "package.json")));
}

function refused(path: string, reason: string): ValidationError {
  return new ValidationError(`Cannot check "${printable(path)}": ${reason}.`, "INVALID_ARGUMENT");
}

function* filesUnder(project: Project, folder: string, visited: Set<string>): Generator<string> {
  // Symbolic links can lead back to a folder above them.
  const realFolder = realpathSync(folder);
  if (visited.has(realFolder)) return;
  visited.add(realFolder);

  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (!existsSync(path)) continue;
    const stats = statSync(path);
    if (stats.isDirectory()) {
      if (!isSkippedFolder(project, path)) yield* filesUnder(project, path, visited);
    } else if (stats.isFile() && (isSolidity(path) || (SCRIPT.test(path) && !NOT_WRITTEN_BY_HAND.test(path)))) {
      yield path;
    }
  }
}

function filesAt(project: Project, path: string): string[] {
  if (!existsSync(path)) throw refused(path, "there is no such file or folder");
  if (!statSync(path).isDirectory()) {
    if (isSolidity(path) || SCRIPT.test(path)) return [path];
    throw refused(path, "it is not a Solidity, TypeScript or JavaScript file");
  }
  try {
    return [...filesUnder(project, path, new Set())];
  } catch (error) {
    const { path: folder = path, code } = error as NodeJS.ErrnoException;
    throw refused(folder, `the folder cannot be read (${code})`);
  }
}

/** The source files at and under `paths`, excluded ones too, each once. */
export function findFiles(project: Project, paths: readonly string[]): string[] {
  return [...new Set(paths.flatMap((path) => filesAt(project, path)))].sort();
}
