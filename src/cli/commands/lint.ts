import { resolve } from "node:path";

import { lint } from "../../lint/lint";
import { formatJson, formatText } from "../../lint/report";
import { defineCommand, option, positionals, toggle } from "../../operator/command";

/** A comma inside braces belongs to a glob pattern. */
function readPatterns(_flag: string, text: string): string[] {
  return text.split(/,(?![^{]*\})/).flatMap((pattern) => pattern.trim() || []);
}

export default defineCommand({
  flags: {
    paths: positionals("Files and folders to check (default: the whole project)"),
    json: toggle("Print only a JSON array of the findings"),
    exclude: option("paths", "Files, folders and glob patterns to leave out, with commas between them", readPatterns),
  },
  printsOwnJson: true,

  run({ paths, json, exclude = [] }, { project }) {
    const result = lint(
      { ...project, exclude: [...project.lintExclude, ...exclude] },
      paths.map((path) => resolve(path)),
    );
    console.log(json ? formatJson(result.findings) : formatText(result));
    if (result.findings.some(({ severity }) => severity === "error")) process.exitCode = 1;
    return result.findings;
  },
});
