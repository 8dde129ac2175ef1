import type { Finding, Severity } from "./finding";

export interface LintResult {
  readonly findings: Finding[];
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

export function formatJson(findings: readonly Finding[]): string {
  return JSON.stringify(findings, null, 2).split("\n").map(printable).join("\n");
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

export function formatText({ findings, fileCount }: LintResult): string {
  const total = (severity: Severity): string =>
    counted(findings.filter((finding) => finding.severity === severity).length, severity);
  const entries = findings.map(
    ({ file, line, severity, rule, message }) =>
      `${printable(file)}:${line}: ${severity} ${rule}\n  ${printable(message)}\n\n`,
  );
  return `${entries.join("")}${total("error")} and ${total("warning")} in ${counted(fileCount, "file")}.`;
}
