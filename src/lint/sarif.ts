import type { Location, Log, Region, Result } from "sarif";

import { version } from "../../package.json";
import { type Edit, type Finding, RULES } from "./finding";
import type { LintResult } from "./report";

function artifactOf(file: string): { uri: string; uriBaseId: string } {
  return { uri: file.split("/").map(encodeURIComponent).join("/"), uriBaseId: "%SRCROOT%" };
}

function locationOf({ file, line }: Pick<Finding, "file" | "line">): Location {
  return { physicalLocation: { artifactLocation: artifactOf(file), region: { startLine: line } } };
}

/** An edit never spans lines. Columns count UTF-16 units, from 1. */
function regionOf({ source, start, end }: Edit): Region {
  const before = source.slice(0, start).split("\n");
  const startColumn = (before.at(-1)?.length ?? 0) + 1;
  return { startLine: before.length, startColumn, endColumn: startColumn + end - start };
}

/** The findings as SARIF 2.1.0, which GitHub's code scanning and most editors read. */
export function toSarif({ findings, fixes }: LintResult): Log {
  const rules = Object.entries(RULES).map(([id, { severity, summary }]) => ({
    id,
    shortDescription: { text: summary },
    defaultConfiguration: { level: severity },
  }));
  const results = findings.map((finding): Result => {
    const artifactChanges = (fixes.get(finding) ?? []).map(({ file, edit }) => ({
      artifactLocation: artifactOf(file),
      replacements: [{ deletedRegion: regionOf(edit), insertedContent: { text: edit.text } }],
    }));
    return {
      ruleId: finding.rule,
      ruleIndex: rules.findIndex(({ id }) => id === finding.rule),
      level: finding.severity,
      // In a message, braces are placeholders and square brackets make links.
      message: { text: finding.message.replace(/[{}]/g, "$&$&").replace(/[[\]]/g, "\\$&") },
      locations: [locationOf(finding)],
      ...(finding.reaches && { relatedLocations: finding.reaches.map((place, id) => ({ id, ...locationOf(place) })) }),
      ...(artifactChanges.length > 0 && { fixes: [{ artifactChanges }] }),
    };
  });
  const driver = { name: "goliath-bridge lint", version, rules };
  return { version: "2.1.0", runs: [{ tool: { driver }, columnKind: "utf16CodeUnits", results }] };
}
