// The published rules for circles skip `import type` and `require`, which tie files together just as much.
import { existsSync, readFileSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";

import ts from "typescript";

/** @typedef {{ specifier: string, path: string | undefined, offset: number }} Import `path` is set for our own files. */

/** @type {(file: string, text: string) => Import[]} */
function importsOf(file, text) {
  return ts.preProcessFile(text, true, true).importedFiles.map(({ fileName: specifier, pos: offset }) => {
    const base = resolve(dirname(file), specifier);
    const path = specifier.startsWith(".") ? [`${base}.ts`, join(base, "index.ts")].find(existsSync) : undefined;
    return { specifier, path, offset };
  });
}

/** @type {Map<string, Import[]>} */
const importsOnDisk = new Map();

/** @type {(from: string, goal: string, seen: Set<string>) => string[] | undefined} */
function findWay(from, goal, seen) {
  if (from === goal) return [goal];
  if (seen.has(from)) return undefined;
  seen.add(from);
  if (!importsOnDisk.has(from)) importsOnDisk.set(from, importsOf(from, readFileSync(from, "utf8")));
  for (const { path } of importsOnDisk.get(from)) {
    const way = path && findWay(path, goal, seen);
    if (way) return [from, ...way];
  }
  return undefined;
}

/** @type {(objection: (context: import("eslint").Rule.RuleContext, imported: Import) => string | undefined) => import("eslint").Rule.RuleModule} */
function importRule(objection) {
  return {
    meta: { schema: false },
    create(context) {
      const { filename, sourceCode } = context;
      for (const imported of importsOf(filename, sourceCode.text)) {
        const message = objection(context, imported);
        if (message) context.report({ loc: sourceCode.getLocFromIndex(imported.offset), message });
      }
      return {};
    },
  };
}

export const rules = {
  "no-circle": importRule(({ filename, cwd }, { path }) => {
    const way = path && findWay(path, filename, new Set());
    return way && `This import forms a circle: ${way.map((file) => relative(cwd, file)).join(" -> ")}`;
  }),

  /** Its option lists the folders of `src/` that a file may import, and the packages that it may not. */
  allowed: importRule(({ cwd, options: [{ folders, bannedPackages }] }, { specifier, path }) => {
    const [top, folder] = path ? relative(cwd, path).split(sep) : [];
    const isBanned = path
      ? top !== "typechain-types" && !(top === "src" && folders.includes(folder))
      : bannedPackages.some((pattern) => new RegExp(pattern).test(specifier));
    return isBanned ? `This folder may not import ${specifier}: see docs/development.md#layout.` : undefined;
  }),
};
