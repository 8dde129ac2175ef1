/** Checks the protocol's model and the arithmetic, and that each checker finds the bugs planted for it. */
import { arithmeticChecks } from "./arithmetic";
import { protocolChecks } from "./protocol";

try {
  for (const check of [...protocolChecks(), ...arithmeticChecks()]) {
    const { outcome, detail } = check.run();
    const isRight = outcome === check.expected;
    console.log(`${isRight ? "ok    " : "FAILED"} ${check.title}: ${outcome}, ${detail}`);
    if (!isRight) process.exitCode = 1;
  }
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 1;
}
