import { resolve } from "node:path";

import { extendConfig, task } from "hardhat/config";

import { resolveXcnLintConfig } from "../lint/config";
import type { Finding } from "../lint/finding";
import { formatJson, formatText } from "../lint/report";

export type { XcnLintConfig, XcnLintUserConfig } from "../lint/config";

extendConfig((config, userConfig) => {
  config.xcnLint = resolveXcnLintConfig(userConfig.xcnLint);
});

/** Hardhat exits as soon as a task returns, which would cut off output that a pipe has not taken yet. */
function print(text: string): Promise<void> {
  return new Promise((done) => process.stdout.write(`${text}\n`, () => done()));
}

task("xcn:lint", "Finds code that confuses XCN's 8 decimals inside the EVM with its 18 over JSON-RPC")
  .addFlag("json", "Print only a JSON array of the findings")
  .addOptionalVariadicPositionalParam("paths", "Files and folders to check (default: the whole project)", [])
  .setAction(async ({ json, paths }: { json: boolean; paths: string[] }, { config }): Promise<Finding[]> => {
    // The parsers take longer to load than the rest of the plugin.
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- ts-node cannot serve `import()` of a .ts file
    const { lint } = require("../lint/lint") as typeof import("../lint/lint");
    const { root, sources, artifacts, cache } = config.paths;
    const result = lint(
      { root, sources, generated: [artifacts, cache], exclude: config.xcnLint.exclude },
      paths.map((path) => resolve(path)),
    );
    await print(json ? formatJson(result.findings) : formatText(result));
    if (result.findings.some(({ severity }) => severity === "error")) process.exitCode = 1;
    return result.findings;
  });
