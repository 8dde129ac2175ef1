import { existsSync } from "node:fs";

import { displayPath, findFiles, isExcluded, isSolidity, type Project } from "./find-sources";
import { type Problem, RULES } from "./finding";
import { groupByCause, type Mistake } from "./group";
import type { LintResult } from "./report";
import { Silences } from "./silence";
import { Analysis } from "./solidity/analysis";
import { checkComments } from "./solidity/comments";
import { ContractUnits } from "./solidity/contract-units";
import { checkImports } from "./solidity/missing-imports";
import { Program } from "./solidity/program";
import { type Comment, SourceError } from "./source";

interface CheckedFile {
  readonly path: string;
  readonly comments: readonly Comment[];
  readonly problems: readonly Problem[];
}

/** One file's failure must not stop the others, nor pass for a clean result. */
function guarded(path: string, check: () => Omit<CheckedFile, "path">): CheckedFile {
  try {
    return { path, ...check() };
  } catch (error) {
    const { line, message: cause } =
      error instanceof SourceError ? error : new SourceError(`the lint failed on it (${String(error)})`);
    const message = `This file was not checked: ${cause}. Correct it, or leave it out with xcnLint.exclude or --exclude.`;
    return { path, comments: [], problems: [{ path, line, rule: "parse-error", message }] };
  }
}

/** Babel takes longer to load than a few contracts take to check, so it is loaded only if there is a script. */
function scriptChecker(contractUnits: ContractUnits): (path: string) => Omit<CheckedFile, "path"> {
  /* eslint-disable @typescript-eslint/no-require-imports -- ts-node cannot serve `import()` of a .ts file */
  const { checkScript } = require("./script/checks") as typeof import("./script/checks");
  const { Scripts } = require("./script/scripts") as typeof import("./script/scripts");
  /* eslint-enable @typescript-eslint/no-require-imports */
  const scripts = new Scripts();
  return (path) => {
    const script = scripts.load(path);
    return { comments: script.comments, problems: checkScript(script, scripts, contractUnits) };
  };
}

/** Orders mistakes as findings. An event can have several unnamed units on one line. Otherwise a line has one of a kind. */
function toResult({ root }: Project, files: readonly string[], mistakes: readonly Mistake[]): LintResult {
  const order = new Map(files.map((path, index) => [path, index]));
  const byPlace = new Map<string, [Mistake, ...Mistake[]]>();
  for (const mistake of mistakes.toSorted(
    (a, b) => (order.get(a.path) ?? 0) - (order.get(b.path) ?? 0) || a.line - b.line,
  )) {
    const { path, line, rule, message } = mistake;
    const place = `${path} ${line} ${rule} ${rule === "event-unit" ? message : ""}`;
    byPlace.set(place, [...(byPlace.get(place) ?? []), mistake] as [Mistake, ...Mistake[]]);
  }

  const fixes: LintResult["fixes"] = new Map();
  const findings = [...byPlace.values()].map((alike) => {
    const [{ path, line, rule, message, reaches }] = alike;
    const others = reaches.map((place) => ({ file: displayPath(root, place.path), line: place.line }));
    const { severity } = RULES[rule];
    const finding = {
      file: displayPath(root, path),
      line,
      rule,
      severity,
      message,
      ...(others.length > 0 && { reaches: others }),
    };
    const edits = new Map(alike.flatMap(({ fix }) => (fix ? [[`${fix.path} ${fix.start}`, fix] as const] : [])));
    if (edits.size > 0)
      fixes.set(
        finding,
        [...edits.values()].map((edit) => ({ file: displayPath(root, edit.path), edit })),
      );
    return finding;
  });
  return { findings, fixes, fileCount: files.length };
}

/** Checks the files at and under `paths`, which are absolute, or with no paths the whole project. */
export function lint(project: Project, paths: readonly string[]): LintResult {
  const sources = existsSync(project.sources) ? [project.sources] : [];
  const files = findFiles(project, paths.length > 0 ? paths : [project.root, ...sources]).filter(
    (path) => !isExcluded(project, path),
  );

  const [program, checkedPaths] = [new Program(project.root), new Set(files)];
  // A script is read together with the contracts, wherever the project keeps them.
  const beside = (): string[] =>
    files.every(isSolidity) ? [] : findFiles(project, sources.length > 0 ? sources : [project.root]);
  const analysis = new Analysis(program, checkedPaths, () => new Set([...beside(), ...files].filter(isSolidity)));
  const checkScriptAt = files.every(isSolidity) ? undefined : scriptChecker(new ContractUnits(analysis, project));

  const checked = files.map((path) =>
    guarded(path, () => {
      if (checkScriptAt && !isSolidity(path)) return checkScriptAt(path);
      const file = program.load(path);
      const problems = [...analysis.check(file), ...checkComments(file), ...checkImports(program, file)];
      return { comments: file.comments, problems };
    }),
  );

  const silences = new Silences();
  const misspelt = checked.flatMap(({ path, comments }) => silences.add(path, comments));
  // A base contract's problem can come to light in the file of a contract that inherits it.
  const problems = checked.flatMap((file) => file.problems).filter((problem) => !silences.covers(problem));
  return toResult(
    project,
    files,
    groupByCause([...problems, ...misspelt], (path) => checkedPaths.has(path)),
  );
}
