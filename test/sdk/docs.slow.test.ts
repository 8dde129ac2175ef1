import { expect } from "chai";
import { transformSync } from "esbuild";
import * as ethers from "ethers";
import { Wallet, ZeroAddress, ZeroHash } from "ethers";
import * as viem from "viem";
import * as viemAccounts from "viem/accounts";

import { examplesOf } from "../../scripts/package/examples";
import * as sdk from "../../src";
import { runExample } from "../docs/support";
import { BOB, stayOnLoopback } from "./support";
import { SUITE_TIMEOUT_MS, useDevnet } from "./transfer/support";

describe("the SDK's pages", function () {
  this.timeout(SUITE_TIMEOUT_MS);
  stayOnLoopback();
  const devnet = useDevnet({ with: ["base"] });

  function runExamples(page, scope) {
    const readFileSync = (path) => (path === ".devnet/devnet.json" ? JSON.stringify(devnet.description) : undefined);
    const modules = { "goliath-bridge": sdk, ethers, viem, "viem/accounts": viemAccounts, "node:fs": { readFileSync } };
    return runExample(examplesOf(page), modules, scope);
  }

  it("sdk.md runs from top to bottom, and shows the true result beside each example", async () => {
    const steps = [];
    const results = await runExamples("sdk.md", { console: { log: (step) => steps.push(step) } });

    expect(results).to.have.length.above(10);
    for (const [actual, shown] of results) expect(actual).to.eql(shown);
    expect(steps.at(-1)).to.equal("completed");
    // The page has its reader save the examples as app.mjs, so they may have no types.
    expect(() => transformSync(examplesOf("sdk.md"), { loader: "js" })).to.not.throw();
  });

  it("proofs.md accepts a real transfer in its block, and in no other", async () => {
    const { originTxHash: txHash } = await devnet.bridge.transfer({
      signer: new Wallet(devnet.keyOf(1)),
      token: `eth:${ZeroAddress}`,
      amount: 1n,
      recipient: `goliath:${BOB}`,
    });
    const { blockHash } = await devnet.providers.ethereum.getTransactionReceipt(txHash);
    const check = (trustedBlockHash) =>
      runExamples("proofs.md", { txHash, trustedBlockHash, deployment: devnet.description });

    await check(blockHash);
    await expect(check(ZeroHash)).to.be.rejectedWith("The log is not in that block");
  });
});
