import { dirname, resolve } from "node:path";

import type { Problem } from "../finding";
import { importNotFound } from "./messages";
import type { Program, SolidityFile } from "./program";

/** Hardhat and Foundry bring these along, and they have no amounts. */
const CONSOLE = /^(hardhat|forge-std|@nomiclabs\/buidler)\/console2?\.sol$/;

/** The imports of a package that is not installed are one mistake. */
export function checkImports(program: Program, file: SolidityFile): Problem[] {
  return file.unit.children.flatMap((node): Problem[] => {
    if (node.type !== "ImportDirective" || CONSOLE.test(node.path) || program.pathOf(file, node.path)) return [];
    const place = { path: file.path, line: node.loc?.start.line ?? 1 };
    const missing = node.path.startsWith(".")
      ? resolve(dirname(file.path), node.path)
      : /^(@[^/]*\/)?[^/]*/.exec(node.path)?.[0];
    return [
      { ...place, rule: "import-not-found", message: importNotFound(node.path), cause: { ...place, id: missing } },
    ];
  });
}
