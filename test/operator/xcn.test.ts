import { tmpdir } from "node:os";

import { expect } from "chai";
import hre from "hardhat";

import { runner, runTask, stranger } from "./support";

describe("xcn:convert", () => {
  const { json, run, error } = runner(tmpdir());

  it("gives all three units from each", async () => {
    const expected = { xcn: "1234.5", tinyxcn: "123450000000", rpc: "1234500000000000000000", dustRpc: "0" };
    expect(await json("xcn:convert", { amount: "1,234.50" })).to.deep.equal(expected);
    expect(await json("xcn:convert", { amount: "123450000000", from: "tinyxcn" })).to.deep.equal(expected);
    expect(await json("xcn:convert", { amount: "1.2345e21", from: "RPC" })).to.deep.equal(expected);
  });

  it("says what becomes of dust", async () => {
    const dusty = await run("xcn:convert", { amount: "19999999999", from: "rpc" });
    expect(dusty.out).to.match(/tinyxcn +1 /);
    expect(dusty.err).to.contain("9999999999 RPC units are less than one tinyxcn: Goliath leaves them with the sender");
    expect((await run("xcn:convert", { amount: "1", from: "rpc" })).err).to.contain("refuses such a value");
  });

  it("refuses a fraction of a base unit, and an unknown unit", async () => {
    expect(await error("xcn:convert", { amount: "1.5", from: "tinyxcn" })).to.contain("too many decimals");
    expect(await error("xcn:convert", { amount: "1", from: "wei" })).to.contain("one of xcn, tinyxcn, rpc");
  });
});

describe("xcn:balance", () => {
  it("reads the network that is named, with no bridge", async () => {
    const { address } = stranger("balance");
    await hre.network.provider.send("hardhat_setBalance", [address, `0x${(15n * 10n ** 17n).toString(16)}`]);
    const { network } = hre.hardhatArguments;
    hre.hardhatArguments.network = "hardhat";
    const { out } = await runTask(tmpdir(), "xcn:balance", { address: address.toLowerCase() });
    hre.hardhatArguments.network = network;
    expect(out).to.contain(`${address} has 1.5 XCN on the network hardhat`);
    expect(out).to.match(/Over RPC +1500000000000000000 .*\n +In the EVM +150000000 /);
  });
});
