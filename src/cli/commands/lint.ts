import { resolve } from "node:path";

import { applyFixes } from "../../lint/apply-fixes";
import { displayPath } from "../../lint/find-sources";
import { lint } from "../../lint/lint";
import { formatEdit, formatJson, formatText, type LintResult } from "../../lint/report";
import { toSarif } from "../../lint/sarif";
import { defineCommand } from "../../operator/command";
import { invalidFlag } from "../../operator/flag-values";
import { LINT_FLAGS } from "./lint-flags";

export default defineCommand({
  flags: LINT_FLAGS,
  printsOwnJson: true,

  run({ paths, json, sarif, fix, exclude = [] }, { project }) {
    if (json && sarif) throw invalidFlag("--sarif", "pass it or --json, not both");
    const check = (): LintResult =>
      lint(
        { ...project, exclude: [...project.lintExclude, ...exclude] },
        paths.map((path) => resolve(path)),
      );
    let result = check();
    if (fix) {
      const made = applyFixes([...result.fixes.values()].flat().map(({ edit }) => edit));
      for (const edit of made) console.error(formatEdit(displayPath(project.root, edit.path), edit));
      if (made.length > 0) result = check();
    }
    console.log(json || sarif ? formatJson(sarif ? toSarif(result) : result.findings) : formatText(result));
    if (result.findings.some(({ severity }) => severity === "error")) process.exitCode = 1;
    return result.findings;
  },
});
