import { expect } from "chai";

import * as root from "../../src";
import * as plugin from "../../src/plugin";
import * as relayer from "../../src/relayer";
import * as simulator from "../../src/simulator";
import * as typechain from "../../typechain-types";
import released from "./exports.json";

// A name in exports.json has been released, and stays for good. `npm run package:check` holds the built package to it.
describe("the package's entry points", () => {
  for (const [name, entryPoint] of Object.entries({
    "goliath-bridge": root,
    "goliath-bridge/typechain": typechain,
    "goliath-bridge/hardhat": plugin,
    "goliath-bridge/simulator": simulator,
    "goliath-bridge/relayer": relayer,
  })) {
    it(`${name} exports just the names in exports.json`, () => {
      expect(Object.keys(entryPoint).sort()).to.eql(released[name]);
    });
  }
});
