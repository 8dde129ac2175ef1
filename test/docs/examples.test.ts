import { expect } from "chai";
import { ethers } from "hardhat";

import { examplesOf } from "../../scripts/package/examples";
import * as amounts from "../../src/amounts";
import * as simulator from "../../src/simulator";
import { blocksOf, read, runExample } from "./support";

const exampleUnder = (page, heading) =>
  blocksOf(page).find(({ section, language }) => section === heading && language === "ts").code;

describe("The examples in the docs", () => {
  it("the README shows the test that it says to run", () => {
    expect(read("test/readme.test.ts")).to.contain(exampleUnder("README.md", ""));
    expect(read("README.md")).to.contain("npx hardhat test test/readme.test.ts");
  });

  it("amounts.md shows the true result beside each example", async () => {
    const results = await runExample(examplesOf("amounts.md"), { "goliath-bridge": amounts });
    expect(results).to.have.length.above(5);
    for (const [actual, shown] of results) expect(actual).to.eql(shown);
  });

  it("simulator.md's matchers pass on a vault with a deposit of 1.5 XCN", async () => {
    const [[alice], vault] = [await ethers.getSigners(), await ethers.deployContract("Vault")];
    const deposit = await vault.deposit({ value: ethers.parseEther("1.5") });
    await runExample(exampleUnder("docs/simulator.md", "Matchers"), {}, { expect, vault, alice, deposit });
    expect(await vault.totalHeld()).to.equal(100_000_000n);
  });

  it("simulator.md starts a chain with no Hardhat project", async () => {
    const example = exampleUnder("docs/simulator.md", "Chains without a Hardhat project");
    const ask = 'results.push(await goliath.provider.request({ method: "eth_chainId" })); await close();';
    expect(await runExample(example + ask, { "goliath-bridge/simulator": simulator })).to.eql(["0x147"]);
  });
});
