import { existsSync } from "node:fs";

import { displayPath, findFiles, isExcluded, isSolidity, type Project } from "./find-sources";
import { type Finding, type Problem, SEVERITIES } from "./finding";
import type { LintResult } from "./report";
import { applySilences } from "./silence";
import { Analysis } from "./solidity/analysis";
import { checkComments } from "./solidity/comments";
import { ContractUnits } from "./solidity/contract-units";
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

/** Checks the files at and under `paths`, which are absolute, or with no paths the whole project. */
export function lint(project: Project, paths: readonly string[]): LintResult {
  const sources = existsSync(project.sources) ? [project.sources] : [];
  const files = findFiles(project, paths.length > 0 ? paths : [project.root, ...sources]).filter(
    (path) => !isExcluded(project, path),
  );

  const program = new Program(project.root);
  const analysis = new Analysis(program, new Set(files));
  const contractUnits = new ContractUnits(analysis, project, () => [...findFiles(project, sources), ...files]);
  const checkScriptAt = files.every(isSolidity) ? undefined : scriptChecker(contractUnits);

  const checked = files.map((path) =>
    guarded(path, () => {
      if (checkScriptAt && !isSolidity(path)) return checkScriptAt(path);
      const file = program.load(path);
      return { comments: file.comments, problems: [...analysis.check(file), ...checkComments(file)] };
    }),
  );

  // A base contract's problem can come to light in the file of a contract that inherits it.
  const problems = checked.flatMap((file) => file.problems);
  const findings = checked.flatMap(({ path, comments }) => {
    const own = problems.filter((problem) => problem.path === path);
    const byPlace = new Map<string, Finding>();
    for (const { line, rule, message } of applySilences(path, comments, own)) {
      // An event can have several unnamed units on one line. Otherwise a line has one mistake of a kind.
      const place = `${line} ${rule} ${rule === "event-unit" ? message : ""}`;
      const file = displayPath(project.root, path);
      if (!byPlace.has(place)) byPlace.set(place, { file, line, rule, severity: SEVERITIES[rule], message });
    }
    return [...byPlace.values()].sort((a, b) => a.line - b.line);
  });
  return { findings, fileCount: files.length };
}
