import { readFileSync } from "node:fs";
import { join } from "node:path";

import { task } from "hardhat/config";
import { HardhatPluginError } from "hardhat/plugins";

/** The contracts' own suites. The others run the committed bytecode, which is not instrumented, and are slow. */
const CONTRACT_TESTS = "test/{bridge,xcn}/**/*.test.ts";

const REQUIRED_PERCENT = { lines: 100, branches: 95 };

type Summary = Record<keyof typeof REQUIRED_PERCENT, { pct: number }>;

task("coverage").setAction(async (args: { testfiles: string }, { config }, runSuper): Promise<void> => {
  // Through the IR, instrumented code takes many times longer to compile.
  const { compilers, overrides } = config.solidity;
  for (const { settings } of [...compilers, ...Object.values(overrides)])
    (settings as { viaIR: boolean }).viaIR = false;
  Object.assign(config.mocha, { parallel: false });
  await runSuper({ ...args, testfiles: args.testfiles || CONTRACT_TESTS });
  if (args.testfiles) return;

  const path = join(config.paths.root, "coverage", "coverage-summary.json");
  const { total } = JSON.parse(readFileSync(path, "utf8")) as { total: Summary };
  for (const [measure, required] of Object.entries(REQUIRED_PERCENT)) {
    const { pct } = total[measure as keyof Summary];
    if (pct < required) {
      throw new HardhatPluginError("goliath-bridge", `The tests reach ${pct}% of ${measure}; ${required}% is required`);
    }
  }
});
