import { hardhatMajor } from "../../simulator/engine";

if (hardhatMajor() === 2) {
  throw new Error(
    '"goliath-bridge/hardhat3" is the plugin for Hardhat 3, and this project has Hardhat 2. Import "goliath-bridge/hardhat".',
  );
}
