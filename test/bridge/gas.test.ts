import { expect } from "chai";
import { artifacts } from "hardhat";

import { measureBridges } from "../../scripts/bench/gas/measure";
import snapshot from "./gas-snapshot.json";
import { IS_COVERAGE } from "./support/chain";

describe("the bridges' gas", () => {
  it("is what the snapshot says", async function () {
    if (IS_COVERAGE) this.skip();
    const advice = 'If the change is meant, run "npm run bench:gas" and update docs/gas.md';
    expect(await measureBridges(artifacts), advice).to.deep.equal(snapshot);
  });
});
