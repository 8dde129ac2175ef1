import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

import { expect } from "chai";
import { parseEther, parseUnits, Wallet, ZeroAddress } from "ethers";

import contracts from "../../fixtures/released/contracts.json";
import { createBridge } from "../../src";
import { startDevnet } from "../../src/devnet/devnet";
import { runner, stranger } from "../operator/support";

describe("today's relayer, SDK and commands on the release's contracts", () => {
  let devnet, directory, commands;
  before(async () => {
    directory = mkdtempSync(join(tmpdir(), "released-"));
    devnet = await startDevnet({ contracts, dataDir: join(directory, ".devnet") });
    commands = runner(directory, { deployment: devnet.path });
  });
  after(async () => {
    await devnet.close();
    rmSync(directory, { recursive: true });
  });

  for (const [symbol, amount, fee] of [
    ["ETH", parseEther("1"), parseEther("0.003")],
    ["USDC", parseUnits("100", 6), parseUnits("5", 6)],
    ["XCN", parseEther("6000"), parseEther("1000")],
  ]) {
    it(`carry ${symbol} there and back`, async () => {
      const { description } = devnet;
      const signer = new Wallet(description.accounts[1].privateKey);
      const send = async (side, from, to) => {
        const token = `${from}:${description[side].tokens[symbol] ?? ZeroAddress}`;
        const transfer = { signer, token, amount, recipient: `${to}:${signer.address}` };
        return (await createBridge({ network: description }).transfer(transfer)).operation.outputAmount;
      };
      expect(await send("ethereum", "eth", "goliath")).to.equal(`${amount}`);
      expect(await send("goliath", "goliath", "eth")).to.equal(`${amount - fee}`);
    });
  }

  it("send, read, operate and audit", async () => {
    const { originTxHash } = await commands.json("bridge:send", { token: "USDC", amount: "50" });
    for (const [task, args] of [
      ["bridge:status", {}],
      ["bridge:status", { transfer: originTxHash }],
      ["bridge:quote", { token: "USDC", amount: "50", from: "goliath" }],
      ["bridge:history", {}],
      ["bridge:retry", {}],
    ]) {
      expect(await commands.json(task, args), task).to.not.be.empty;
    }
    for (const [task, args] of [
      ["bridge:pause", {}],
      ["bridge:unpause", {}],
      ["bridge:set-limits", { token: "USDC", rateLimit: "77" }],
      ["bridge:set-fees", { token: "USDC", chain: "goliath", feeBps: "30" }],
      ["bridge:set-attesters", { add: stranger("second attester").address }],
      ["bridge:fund-reserve", { amount: "5" }],
    ]) {
      expect((await commands.json(task, args)).status, task).to.equal("sent");
    }
    await commands.json("bridge:collect-fees");
    expect((await commands.json("bridge:backfill")).status).to.equal("unchanged");
    expect((await commands.run("bridge:audit")).code).to.equal(0);
  });
});
