import type { Edit, Finding, Severity } from "./finding";

export interface LintResult {
  readonly findings: Finding[];
  /** For each finding that has one safe replacement. */
  readonly fixes: Map<Finding, { file: string; edit: Edit }[]>;
  readonly fileCount: number;
}

/** Characters that a terminal would obey or that reorder text: controls, format characters and line separators. */
const UNPRINTABLE = /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu;

/** Writes unprintable characters as the escapes of JSON. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) =>
    character
      .split("")
      .map((unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`)
      .join(""),
  );
}

export function formatJson(value: object): string {
  return JSON.stringify(value, null, 2).split("\n").map(printable).join("\n");
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** --json has them all. */
const MAX_PLACES_SHOWN = 8;

function reachOf({ file, reaches = [] }: Finding): string {
  const places = reaches.map((place) => (place.file === file ? `line ${place.line}` : `${place.file}:${place.line}`));
  const rest = places.splice(MAX_PLACES_SHOWN).length;
  return places.length === 0
    ? ""
    : `  It reaches ${printable(places.join(", "))}${rest > 0 ? ` and ${rest} more` : ""}.\n`;
}

export function formatText({ findings, fixes, fileCount }: LintResult): string {
  const total = (severity: Severity): string =>
    counted(findings.filter((finding) => finding.severity === severity).length, severity);
  const entries = findings.map(
    (finding) =>
      `${printable(finding.file)}:${finding.line}: ${finding.severity} ${finding.rule}\n  ${printable(finding.message)}\n${reachOf(finding)}\n`,
  );
  const fixable = fixes.size > 0 ? ` --fix mends ${fixes.size} of them.` : "";
  return `${entries.join("")}${total("error")} and ${total("warning")} in ${counted(fileCount, "file")}.${fixable}`;
}

export function formatEdit(file: string, { source, start, end, text }: Edit): string {
  return printable(
    `${file}:${source.slice(0, start).split("\n").length}: replaced ${source.slice(start, end)} with ${text}`,
  );
}
