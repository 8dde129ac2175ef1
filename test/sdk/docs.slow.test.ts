import { expect } from "chai";
import { transformSync } from "esbuild";
import * as ethers from "ethers";
import { Wallet, ZeroAddress, ZeroHash } from "ethers";
import * as viem from "viem";
import * as viemAccounts from "viem/accounts";

import { examplesOf } from "../../scripts/package/examples";
import * as sdk from "../../src";
import { BOB, stayOnLoopback } from "./support";
import { SUITE_TIMEOUT_MS, useDevnet } from "./transfer/support";

const AsyncFunction = (async () => {}).constructor;

describe("the SDK's pages", function () {
  this.timeout(SUITE_TIMEOUT_MS);
  stayOnLoopback();
  const devnet = useDevnet({ with: ["base"] });

  /** Runs a page's examples with `scope` in reach, and returns each `value; // shown` line as a pair. */
  async function runExamples(page, scope) {
    const readFileSync = (path) => (path === ".devnet/devnet.json" ? JSON.stringify(devnet.description) : undefined);
    const modules = { "goliath-bridge": sdk, ethers, viem, "viem/accounts": viemAccounts, "node:fs": { readFileSync } };
    const source = examplesOf(page)
      .replace(/^import (\{.*?\}) from (".*?");/gms, "const $1 = modules[$2];")
      .replace(/^(.+); \/\/ (.+)$/gm, "results.push([$1, $2]);");
    const { code } = transformSync(source, { loader: "ts" });
    const results = [];
    await AsyncFunction("modules", "results", ...Object.keys(scope), code)(modules, results, ...Object.values(scope));
    return results;
  }

  it("sdk.md runs from top to bottom, and shows the true result beside each example", async () => {
    const steps = [];
    const results = await runExamples("sdk.md", { console: { log: (step) => steps.push(step) } });

    expect(results).to.have.length.above(10);
    for (const [actual, shown] of results) expect(actual).to.eql(shown);
    expect(steps.at(-1)).to.equal("completed");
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
