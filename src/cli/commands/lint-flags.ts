// Apart from the command, since Hardhat 3 asks for a task's flags at every start, and the parsers are slow to load.
import { option, positionals, toggle } from "../../operator/command";

export const LINT_SUMMARY = "Finds code that confuses XCN's 8 decimals inside the EVM with its 18 over JSON-RPC";

/** A comma inside braces belongs to a glob pattern. */
function readPatterns(_flag: string, text: string): string[] {
  return text.split(/,(?![^{]*\})/).flatMap((pattern) => pattern.trim() || []);
}

export const LINT_FLAGS = {
  paths: positionals("Files and folders to check (default: the whole project)"),
  json: toggle("Print only a JSON array of the findings"),
  sarif: toggle("Print only the findings, as SARIF for code scanning"),
  fix: toggle("Rewrite what has one safe replacement, and report what is left"),
  exclude: option("paths", "Files, folders and glob patterns to leave out, with commas between them", readPatterns),
};
