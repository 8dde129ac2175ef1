import { join } from "node:path";

import { expect } from "chai";
import { computeAddress, parseEther, parseUnits } from "ethers";

import { readJson, startProject } from "./support";

describe("bridge:add-token", () => {
  let project, user, owner;
  before(async () => {
    project = await startProject({ hasRelayer: true });
    [user, owner] = [project.accounts[0].address, computeAddress(project.keys.owner)];
  });
  after(() => project.close());

  it("goes from an original to its first transfer, through an interruption, and then has nothing to do", async () => {
    const original = await project.deploy("ethereum", "PlainToken", "Wide Coin", "WIDE", 24);
    await original.mint(user, parseUnits("100", 24));
    const args = { token: original.target, rateLimit: "5,000.0", feeBps: "30", minFee: "0.5", amount: "12.5" };

    const stopped = await project.error("bridge:add-token", { ...args, api: "http://127.0.0.1:0", timeout: "1s" });
    expect(stopped).to.contain("No attestation came in time").and.to.contain("Run again");
    const { calls, bridgedToken, transfer } = await project.json("bridge:add-token", args);
    expect(calls[0].summary).to.equal('Deploy the bridged "Wide Coin" ("WIDE")');
    expect(transfer.operation.status).to.equal("COMPLETED");
    expect(await project.token("goliath", bridgedToken).balanceOf(user)).to.equal(parseEther("12.5"));

    const description = readJson(project.path);
    expect([description.ethereum.tokens.WIDE, description.goliath.tokens.WIDE]).to.eql([original.target, bridgedToken]);
    expect(description.accounts).to.deep.equal(project.accounts);
    const back = await project.json("bridge:quote", { token: "WIDE", amount: "10", from: "goliath" });
    expect(back).to.include({ feeBps: 30, outputAmount: String(parseUnits("9.5", 24)) });
    const { capacity, window } = await project.bridges.ethereum.getRateLimit(128, original.target);
    expect([capacity, window]).to.deep.equal([parseUnits("5000", 24), 86_400n]);

    for (const again of [args, { token: original.target }]) {
      expect(await project.json("bridge:add-token", again)).to.deep.include({ status: "unchanged", transfer: null });
    }
  });

  it("takes a multisig through four files, and treats a hostile name and symbol as text", async () => {
    const name = "\u001b[2J\u009b31m\u202eevil\nDone.";
    const { target: token } = await project.deploy("ethereum", "PlainToken", name, "USDC", 6);
    const args = { token, rateLimit: "10", safe: true };
    const { out, err } = await project.run("bridge:add-token", args);
    expect(out).to.contain("\\u001b[2J\\u009b31m\\u202eevil\\nDone.").and.to.contain("NOT DONE YET");
    expect(out + err).to.match(/^[\n -~]*$/);
    expect(err).to.contain('its symbol "USDC" is taken');

    const isOpen = async () => (await project.bridges.ethereum.routes(128, token)).isOutboundOpen;
    const turns = [];
    for (let report; (report = await project.json("bridge:add-token", args)).status === "awaiting-owner";) {
      turns.push([report.calls[0].chain, await isOpen()]);
      await project.sendSafeFile(report.safeFiles[0]);
    }
    expect(turns).to.deep.equal([
      ["ethereum", false],
      ["goliath", false],
      ["ethereum", false],
      ["goliath", true],
    ]);
    expect(readJson(project.path).ethereum.tokens.USDC).to.equal(project.deployment.ethereum.tokens.USDC);
    expect((await project.json("bridge:quote", { token, amount: "1" })).token).to.equal(token);
    await project.json("bridge:add-token", { token, symbol: "USDC.x" });
    expect(readJson(project.path).ethereum.tokens["USDC.x"]).to.equal(token);
  });

  it("sends nothing for a bad flag, for what is no token, or in a dry run", async () => {
    const { target: token } = await project.deploy("ethereum", "PlainToken", "New", "NEW", 2);
    const nonces = await project.nonces(owner);
    const add = (args) => project.error("bridge:add-token", { token, rateLimit: "1", ...args });
    expect(await add({ token: user })).to.contain("is no ERC-20 on ethereum");
    expect(await add({ rateLimit: undefined })).to.contain("--rate-limit: missing");
    expect(await add({ minFee: "0.001" })).to.contain("--min-fee: ");
    expect(await add({ amount: "lots" })).to.contain("--amount: ");
    expect(await add({ symbol: "eth" })).to.equal('--symbol: "eth" is taken');
    expect(await add({ deployment: join(project.root, "absent.json") })).to.contain("there is no such file");
    expect((await project.json("bridge:add-token", { token, rateLimit: "1", dryRun: true })).status).to.eql("planned");
    expect(await project.nonces(owner)).to.deep.equal(nonces);
  });
});
