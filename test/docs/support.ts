import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

import { transformSync } from "esbuild";

export const ROOT = join(__dirname, "../..");

export const read = (path) => readFileSync(join(ROOT, path), "utf8");

/** The files below a folder, by their paths from the root. */
export const filesIn = (folder, pattern) =>
  readdirSync(join(ROOT, folder), { recursive: true, encoding: "utf8" })
    .filter((name) => pattern.test(name))
    .map((name) => join(folder, name));

/** A page's code blocks, each with the `##` heading that it stands under. */
export function blocksOf(page) {
  const blocks = [];
  let section = "";
  for (const [, heading, language, code] of read(page).matchAll(/^## ([^\n]*)|^```(\w+)\n(.*?)^```/gms)) {
    if (heading) section = heading;
    else blocks.push({ section, language, code });
  }
  return blocks;
}

const AsyncFunction = (async () => {}).constructor;

/** Runs TypeScript with `modules` to import and `scope` in reach, and returns each `value; // shown` line as a pair. */
export async function runExample(example, modules, scope = {}) {
  const source = example
    .replace(/^import (\{.*?\}) from (".*?");/gms, "const $1 = modules[$2];")
    .replace(/^(?!const )(.+); \/\/ (.+)$/gm, "results.push([$1, $2]);");
  const { code } = transformSync(source, { loader: "ts" });
  const results = [];
  await AsyncFunction("modules", "results", ...Object.keys(scope), code)(modules, results, ...Object.values(scope));
  return results;
}

/** Runs one line of a page in a test project: a command of ours, or a `curl` of the API that is at `apiOrigin`. */
export async function runLine(project, line, { apiOrigin, env = {} }) {
  const command = line.replace(/\s+#.*/, "");
  const [, path] = /^curl (?:-s )?"?http:\/\/127\.0\.0\.1:8547([^"\s]+)/.exec(command) ?? [];
  if (path === undefined) return project.cli(command.replace(/^npx goliath-bridge /, ""), { env });
  const response = await fetch(apiOrigin + path);
  // An unhealthy relayer answers 503, which is what an operator came to read.
  return { code: [200, 503].includes(response.status) ? 0 : 1, out: await response.text(), err: "" };
}
