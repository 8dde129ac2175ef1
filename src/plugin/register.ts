/** Everything that the plugin adds to Hardhat. It can be loaded only while Hardhat is reading a project's config. */
import "./ignition";
import "./lint-config";
import "./network";
import "./node";
import "./tasks";

import { extendEnvironment } from "hardhat/config";

import { setDefaultNetwork } from "./chain-access";
import { addXcnMatchers } from "./matchers";

extendEnvironment((hre) => {
  setDefaultNetwork(hre.network);
  addXcnMatchers(hre.config.paths.configFile);
});
