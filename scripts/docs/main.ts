import { writeFileSync } from "node:fs";

import { messageOf } from "../../src/amounts/errors";
import { REFERENCE_PATH, renderReference } from "./reference";

async function main(): Promise<void> {
  writeFileSync(REFERENCE_PATH, await renderReference());
}

main().catch((error: unknown) => {
  console.error(messageOf(error));
  process.exitCode = 1;
});
