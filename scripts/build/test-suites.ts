// `hardhat test` runs the quick tests, on every core. `npm run test:slow` runs the files that end in .slow.test.ts.
import { statSync } from "node:fs";
import { availableParallelism } from "node:os";

import { TASK_TEST_GET_TEST_FILES, TASK_TEST_RUN_MOCHA_TESTS } from "hardhat/builtin-tasks/task-names";
import { subtask } from "hardhat/config";

/** Each worker holds several chains in memory. */
const MAX_WORKERS = 8;

subtask(TASK_TEST_GET_TEST_FILES).setAction(async (args: { testFiles: string[] }, _hre, runSuper) => {
  const files = (await runSuper(args)) as string[];
  if (args.testFiles.length > 0) return files;
  const wantsSlow = process.env.SLOW_TESTS !== undefined;
  const suite = files.filter((file) => file.endsWith(".test.ts") && file.endsWith(".slow.test.ts") === wantsSlow);
  // The longest first, so that no core is left alone with one at the end.
  return suite.sort((a, b) => statSync(b).size - statSync(a).size);
});

subtask(TASK_TEST_RUN_MOCHA_TESTS).setAction((args: { testFiles: string[] }, { config }, runSuper) => {
  // Coverage and the gas reporter watch the network of this process.
  const isWatched = (config.mocha as { parallel?: boolean }).parallel === false || process.env.REPORT_GAS !== undefined;
  // Many tests wait on a chain or a poll, so one more worker than cores keeps the cores busy.
  const jobs = Math.min(availableParallelism() + 1, MAX_WORKERS);
  if (!isWatched && args.testFiles.length > jobs) Object.assign(config.mocha, { parallel: true, jobs });
  return runSuper(args);
});
