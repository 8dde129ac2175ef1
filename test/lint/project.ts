import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";

import { expect } from "chai";

import { lint } from "../../src/lint/lint";

export const REPOSITORY = join(__dirname, "../..");

type Files = Record<string, string | Buffer>;

/** Runs `use` in a folder that holds `files`, the `Xcn` library and this repository's packages. */
export function inProject<Result>(files: Files, use: (root: string) => Result): Result {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "xcn-lint-")));
  try {
    const library = { "contracts/Xcn.sol": readFileSync(join(REPOSITORY, "contracts/xcn/Xcn.sol")) };
    const importsLibrary = Object.values(files).some((text) => text.includes('"./Xcn.sol"'));
    for (const [name, content] of Object.entries(importsLibrary ? { ...library, ...files } : files)) {
      mkdirSync(dirname(join(root, name)), { recursive: true });
      writeFileSync(join(root, name), content);
    }
    symlinkSync(join(REPOSITORY, "node_modules"), join(root, "node_modules"), "junction");
    return use(root);
  } finally {
    rmSync(root, { recursive: true });
  }
}

export function lintAt(root: string, { paths = [] as string[], exclude = [] as string[] } = {}) {
  const project = { root, sources: join(root, "contracts"), generated: [], exclude };
  return lint(
    project,
    paths.map((path) => join(root, path)),
  );
}

export function findingsIn(files: Files, options?: Parameters<typeof lintAt>[1]) {
  return inProject(files, (root) => lintAt(root, options).findings);
}

const MARK = /\s*<- ([a-z -]+)$/;

/**
 * Asserts that the findings are exactly those marked `<- rule` at the ends of lines. The lint never sees the marks.
 * Nearly every `transfer` earns the warning `new-account`, so that counts only where `withNewAccounts` asks for it.
 */
export function expectMarked(
  files: Record<string, string>,
  { withNewAccounts = false, ...options }: Parameters<typeof lintAt>[1] & { withNewAccounts?: boolean } = {},
) {
  const lines = (name: string) => files[name].split("\n");
  const describe = (name: string, line: number, rule: string) =>
    `${name}:${line} ${rule}: ${lines(name)[line - 1].trim()}`;
  const names = Object.keys(files);
  const marked = names.flatMap((name) =>
    lines(name).flatMap(
      (text, index) =>
        MARK.exec(text)?.[1]
          .split(" ")
          .map((rule) => describe(name, index + 1, rule)) ?? [],
    ),
  );
  const unmarked = Object.fromEntries(
    names.map((name) => [
      name,
      lines(name)
        .map((text) => text.replace(MARK, ""))
        .join("\n"),
    ]),
  );
  const found = findingsIn(unmarked, options)
    .filter(({ rule }) => withNewAccounts || rule !== "new-account")
    .map(({ file, line, rule }) => describe(file, line, rule));
  expect(found.sort()).to.deep.equal(marked.sort());
}

export const expectSolidity = (source: string) => expectMarked({ "contracts/Ported.sol": source });
export const expectScript = (source: string) => expectMarked({ "scripts/ported.ts": source });
