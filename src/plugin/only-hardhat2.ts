// Runs before anything of Hardhat 2's is imported, which under Hardhat 3 would fail with no word of the remedy.
import { hardhatMajor } from "../simulator/engine";

if (hardhatMajor() !== 2) {
  throw new Error(
    '"goliath-bridge/hardhat" is the plugin for Hardhat 2, and this project has Hardhat 3. Write `import goliath from ' +
      '"goliath-bridge/hardhat3"`, and add `goliath` to `plugins` in the config. `createLocalChain` is in "goliath-bridge/simulator".',
  );
}
