import { ok } from "node:assert/strict";
import { appendFileSync, cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";

import { devDependencies } from "../../package.json";
import { ROOT, run } from "./run";

/** The one thing that the guide does not say: a reader's Hardhat downloads its compiler, and this must not. */
const OFFLINE_COMPILER = `
require("hardhat/config").subtask("compile:solidity:solc:get-build", async ({ solcVersion: version }) => ({
  compilerPath: require.resolve("solc/soljson.js"), isSolcJs: true, version, longVersion: version,
}));
`;

/** A file's block names it in a comment on its first line. */
function writeFile(directory: string, [name = "", ...lines]: string[]): void {
  const path = join(directory, name.replace("// ", ""));
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, `${lines.join("\n")}\n`);
  if (basename(path) === "hardhat.config.js") appendFileSync(path, OFFLINE_COMPILER);
}

function applyDiff(directory: string, [name = "", ...lines]: string[]): void {
  const path = join(directory, name.replace("--- ", ""));
  let text = readFileSync(path, "utf8");
  for (const hunk of lines.join("\n").split("\n@@\n")) {
    const without = (sign: string): string =>
      hunk
        .split("\n")
        .flatMap((line) => (line.startsWith(sign) ? [] : line.slice(1)))
        .join("\n");
    ok(text.includes(without("+")), `${name} does not have: ${without("+")}`);
    text = text.replace(without("+"), () => without("-"));
  }
  writeFileSync(path, text);
}

/** A command must succeed, unless it ends in `# fails`. */
async function runCommand(directory: string, command: string): Promise<string> {
  const script = command.endsWith("# fails") ? `! {\n${command}\n} 2>&1` : `{\n${command}\n} 2>&1`;
  return run(directory, "env", "npm_config_prefer_offline=true", "bash", "-c", script);
}

/** Does what docs/porting.md says in an empty folder, and checks that each command prints the lines shown after it. */
export async function followPortingGuide(directory: string, tarball: string): Promise<void> {
  cpSync(tarball, join(directory, basename(tarball)));
  writeFileSync(join(directory, "package.json"), "{}");
  await runCommand(directory, `npm install --save-dev solc@${devDependencies.solc}`);

  let output = "";
  const guide = readFileSync(join(ROOT, "docs", "porting.md"), "utf8");
  for (const [, language, block = ""] of guide.matchAll(/^```(\w+)\n([^]*?)\n```$/gm)) {
    const lines = block.split("\n");
    if (language === "sh") output = await runCommand(directory, block);
    else if (language === "diff") applyDiff(directory, lines);
    else if (language !== "text") writeFile(directory, lines);
    else for (const line of lines) ok(output.includes(line), `"${line}" is not in:\n${output}`);
  }
}
