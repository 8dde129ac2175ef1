// The lint's speed and, given a folder of real packages, its precision and recall. docs/lint.md has the method.
import { parseArgs } from "node:util";

import { measureAccuracy } from "./accuracy";
import { measureSpeed } from "./speed";

const MAX_RATIO = 1.5;

const { values } = parseArgs({
  options: {
    corpus: { type: "string" },
    set: { type: "string", multiple: true, default: ["tuning", "held-out"] },
    verbose: { type: "boolean", default: false },
  },
});

if (values.corpus === undefined) {
  const ratio = measureSpeed();
  console.log(`On OpenZeppelin's contracts the lint takes ${ratio.toFixed(2)} times as long as parsing them.`);
  if (!(ratio <= MAX_RATIO)) process.exitCode = 1;
} else {
  for (const set of values.set) measureAccuracy(values.corpus, set, values.verbose);
}
