// Where an import leads, by the rules of Foundry and of Hardhat.
import { existsSync, readdirSync, statSync } from "node:fs";
import { dirname, join, resolve, sep } from "node:path";

import type * as Toml from "smol-toml" with { "resolution-mode": "import" };

import { readTextFile } from "../../files/read-text";

interface Remapping {
  /** The folder, or the start of a path, in which it holds. */
  readonly context: string;
  readonly prefix: string;
  /** Absolute, and with any slash that it was written with at its end. */
  readonly target: string;
}

/** A file that cannot be read has no remappings, and each import that needed one is then reported. */
function attempt<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

function isFile(path: string): boolean {
  return attempt(() => statSync(path).isFile()) === true;
}

/** `[context:]prefix=target`, with paths from `folder`. */
function parseRemapping(folder: string, line: string): Remapping[] {
  const [, context = "", prefix, target] = /^(?:([^:=]*):)?([^=]+?)\s*=\s*(.+)$/.exec(line.trim()) ?? [];
  if (prefix === undefined || target === undefined || line.trim().startsWith("#")) return [];
  // Foundry adds the slash that a folder's target lacks.
  const slash = prefix.endsWith("/") || /[\\/]$/.test(target) ? sep : "";
  return [{ context: resolve(folder, context), prefix, target: resolve(folder, target.replaceAll("\\", "/")) + slash }];
}

function parseToml(text: string): Record<string, unknown> {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- it has a CommonJS build, but types for ES modules only
  return (require("smol-toml") as typeof Toml).parse(text);
}

function stringsOf(value: unknown): string[] {
  return Array.isArray(value) ? value.filter((each) => typeof each === "string") : [];
}

/** Foundry names each library after its folder, and those of a library's own libraries too. */
function libraryRemappings(context: string, libraries: string, depth = 0): Remapping[] {
  const names = depth < 3 ? (attempt(() => readdirSync(libraries)) ?? []) : [];
  const own = names.flatMap((name) =>
    ["src", "contracts", ""].map((part) => ({
      context,
      prefix: `${name}/`,
      target: join(libraries, name, part) + sep,
    })),
  );
  const nested = names.flatMap((name) => [
    ...writtenIn(join(libraries, name)).remappings.map((remapping) => ({ ...remapping, context })),
    ...libraryRemappings(context, join(libraries, name, "lib"), depth + 1),
  ]);
  return [...own, ...nested];
}

function writtenIn(folder: string): { remappings: Remapping[]; libraries: string[] } {
  const read = (name: string): string | undefined => attempt(() => readTextFile(join(folder, name)));
  const [list, toml] = [read("remappings.txt"), read("foundry.toml")];
  const profiles = (toml && attempt(() => parseToml(toml).profile)) as
    Record<string, Record<string, unknown>> | undefined;
  const { remappings, libs = ["lib"] } = profiles?.default ?? {};
  return {
    remappings: [...(list?.split("\n") ?? []), ...stringsOf(remappings)].flatMap((line) =>
      parseRemapping(folder, line),
    ),
    libraries: (list ?? toml) === undefined ? [] : stringsOf(libs).filter((name) => name !== "node_modules"),
  };
}

export class Imports {
  /** For each folder that has a project's settings: its remappings, with the written ones first. */
  private readonly remappings = new Map<string, Remapping[] | undefined>();

  constructor(private readonly root: string) {}

  /** The file that an import names, if there is one. Each project that the importing file lies in is tried, nearest first. */
  resolve(from: string, specifier: string): string | undefined {
    if (specifier.includes("\0")) return undefined;
    if (specifier.startsWith(".")) return [resolve(dirname(from), specifier)].find(isFile);
    for (const folder of new Set([...ancestorsOf(dirname(from)), ...ancestorsOf(this.root)])) {
      const remappings = this.remappingsIn(folder);
      const remapped = (remappings ?? [])
        .filter(
          ({ context, prefix }) => specifier.startsWith(prefix) && (context === folder || from.startsWith(context)),
        )
        .map(({ prefix, target }) => target + specifier.slice(prefix.length));
      const isProject = remappings !== undefined || folder === this.root || existsSync(join(folder, "package.json"));
      const candidates = [
        ...remapped,
        ...(isProject ? [join(folder, specifier)] : []),
        join(folder, "node_modules", specifier),
      ];
      const found = candidates.find(isFile);
      if (found !== undefined) return resolve(found);
    }
    return undefined;
  }

  private remappingsIn(folder: string): Remapping[] | undefined {
    if (!this.remappings.has(folder)) {
      const { remappings, libraries } = writtenIn(folder);
      // The longest context wins, and then the longest prefix.
      remappings.sort((a, b) => b.context.length - a.context.length || b.prefix.length - a.prefix.length);
      const all = [...remappings, ...libraries.flatMap((name) => libraryRemappings(folder, resolve(folder, name)))];
      this.remappings.set(folder, remappings.length + libraries.length === 0 ? undefined : all);
    }
    return this.remappings.get(folder);
  }
}

function ancestorsOf(folder: string): string[] {
  return folder === dirname(folder) ? [folder] : [folder, ...ancestorsOf(dirname(folder))];
}
