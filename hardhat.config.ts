import "@nomicfoundation/hardhat-toolbox";
import "./deploy/hardhat/deploy-task";
import "./deploy/hardhat/verify-tasks";
import "./scripts/build/bindings";
import "./scripts/build/coverage";
import "./scripts/build/test-suites";
import "./src/plugin";

import type { HardhatUserConfig } from "hardhat/config";

import { networks } from "./deploy/hardhat/live-networks";
import { deployDirectories } from "./deploy/hardhat/workspace";
import { SOLC_VERSION } from "./scripts/build/bundled-solc";

const settings = {
  evmVersion: "cancun",
  viaIR: true,
  // More runs would use up the room that the bridges have under the 24 KB limit.
  optimizer: { enabled: true, runs: 200 },
  // Without the source hash, editing a comment leaves the bytecode, and so the committed bindings, as they are.
  metadata: { bytecodeHash: "none" },
};

// Settings that differ, here only by naming a default, make a compilation of their own, which runs beside the rest.
const secondCompilation = {
  version: SOLC_VERSION,
  settings: { ...settings, metadata: { ...settings.metadata, appendCBOR: true } },
};

const config: HardhatUserConfig = {
  solidity: {
    compilers: [{ version: SOLC_VERSION, settings }],
    overrides: {
      "contracts/bridge/BridgeMint.sol": secondCompilation,
      "contracts/bridge/admin/BridgeMintAdmin.sol": secondCompilation,
    },
  },
  networks,
  paths: { deploy: deployDirectories.scripts, deployments: deployDirectories.records },
  // Bindings for everything, mocks included. `hardhat bindings` writes the public ones to typechain-types/.
  typechain: { outDir: "cache/typechain" },
  gasReporter: { enabled: process.env.REPORT_GAS !== undefined, offline: true },
  xcnLint: {
    exclude: [
      // Runs on Ethereum.
      "contracts/bridge/BridgeLock.sol",
      // Plays the relay, so what it sends on to the EVM is tinyxcn.
      "src/simulator",
      // Wrong on purpose.
      "contracts/mocks/UnportedSale.sol",
      "test/amounts/xcn.types.ts",
      "test/xcn/two-views.test.ts",
    ],
  },
  mocha: { timeout: 120_000 },
};

export default config;
