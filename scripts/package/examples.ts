import { readFileSync } from "node:fs";
import { join } from "node:path";

import { ROOT } from "./run";

/** The TypeScript examples of a page under docs/, joined into one program. */
export function examplesOf(page: string): string {
  const text = readFileSync(join(ROOT, "docs", page), "utf8");
  return [...text.matchAll(/^```ts\r?\n(.*?)^```/gms)].map(([, example]) => example).join("\n");
}
