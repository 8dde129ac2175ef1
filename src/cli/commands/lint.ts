import { resolve } from "node:path";

import { applyFixes } from "../../lint/apply-fixes";
import { displayPath } from "../../lint/find-sources";
import { lint } from "../../lint/lint";
import { formatEdit, formatJson, formatText, type LintResult } from "../../lint/report";
import { toSarif } from "../../lint/sarif";
import { invalidFlag } from "../../operator/flag-values";
import { defineCommand, option, positionals, toggle } from "../../operator/command";

/** A comma inside braces belongs to a glob pattern. */
function readPatterns(_flag: string, text: string): string[] {
  return text.split(/,(?![^{]*\})/).flatMap((pattern) => pattern.trim() || []);
}

export default defineCommand({
  flags: {
    paths: positionals("Files and folders to check (default: the whole project)"),
    json: toggle("Print only a JSON array of the findings"),
    sarif: toggle("Print only the findings, as SARIF for code scanning"),
    fix: toggle("Rewrite what has one safe replacement, and report what is left"),
    exclude: option("paths", "Files, folders and glob patterns to leave out, with commas between them", readPatterns),
  },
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
