import { writeFileSync } from "node:fs";
import { join } from "node:path";

import { expect } from "chai";
import { parseEther, Wallet } from "ethers";

import { createBridge } from "../../src/sdk/create-bridge";
import { URL_SECRET } from "../deployment/support";
import { until } from "../relayer/rig";
import { readJson, startProject, stranger } from "./support";

describe("The tasks for transfers", () => {
  let project, user, deposit;
  before(async () => {
    project = await startProject({ hasRelayer: true });
    user = project.accounts[0].address;
    deposit = await project.json("bridge:send", { amount: "10,000.50", token: "usdc" });
  });
  after(() => project.close());

  describe("bridge:quote", () => {
    it("gives the contract's fee, by symbol or by either address", async () => {
      const { ethereum, goliath } = project.deployment;
      for (const token of ["USDC", ethereum.tokens.USDC.toLowerCase(), goliath.tokens.USDC]) {
        expect(await project.json("bridge:quote", { amount: "4e3", token, from: "goliath" })).to.deep.include({
          token: "USDC",
          to: "ethereum",
          feeAmount: "10000000",
          outputAmount: "3990000000",
          outputFormatted: "3990.0",
          warnings: [],
        });
      }
    });

    it("shows the dust that stays, and what the destination would delay", async () => {
      const { out, err } = await project.run("bridge:quote", { amount: "2,000,000,000.123456789", token: "XCN" });
      expect(out).to.match(/Send +2,000,000,000.12345678 XCN on ethereum/);
      expect(out).to.match(/Keep +0.000000009 XCN/);
      expect(err).to.contain("has room for 1,000,000,000 XCN: more is held for 1d");
      expect(err).to.contain("The reserve has 100,000,000 XCN");
    });

    const refusals = [
      [{ amount: "9.99", from: "goliath" }, "--amount: the least that can be sent is 10 USDC"],
      [{ amount: "20000", from: "goliath" }, "--amount: the bridge's ledger allows 10,000.5 USDC at most"],
      [{ amount: "6000.000000001", token: "XCN", from: "goliath" }, "multiples of 0.00000001 XCN"],
      [{ amount: "1,500" }, "ambiguous comma"],
      [{ amount: "0.0000001" }, "too many decimals, at most 6"],
      [{ amount: "0" }, "it is zero"],
      [{ amount: undefined }, "--amount: missing"],
      [{ token: "DAI" }, 'ethereum has no route for "DAI", only for ETH, USDC, XCN'],
      [{ from: "base" }, "has no bridge on base, only on ethereum, goliath"],
      [{ from: "mars" }, '--from: expected one of ethereum, goliath, arbitrum, base, bnb, polygon, but got "mars"'],
      [{ to: "ethereum" }, "--to: the transfer leaves ethereum"],
    ] as const;
    for (const [args, message] of refusals) {
      it(`refuses with: ${message}`, async () => {
        expect(await project.error("bridge:quote", { amount: "100", token: "USDC", ...args })).to.contain(message);
      });
    }
  });

  describe("bridge:send", () => {
    it("has paid the devnet's first account when it returns", async () => {
      expect(deposit).to.include({ sender: user, recipient: user, outputAmount: "10000500000" });
      expect(deposit.operation.status).to.equal("COMPLETED");
      expect(await project.token("goliath", "USDC").balanceOf(user)).to.equal(10_000_500_000n);
    });

    it("warns of a recipient that has no gas, and of a contract that is not on the destination", async () => {
      const args = { amount: "1", token: "USDC", account: "3", noWait: true };
      const { err } = await project.run("bridge:send", { ...args, recipient: stranger("no gas").address });
      expect(err).to.match(/^Warning: 0x\w{40} has too little XCN on goliath/m);

      const recipient = stranger("a contract").address;
      await project.providers.ethereum.send("hardhat_setCode", [recipient, "0x00"]);
      const { warningCodes } = await project.json("bridge:send", { ...args, recipient });
      expect(warningCodes).to.eql(["RECIPIENT_NOT_DEPLOYED", "RECIPIENT_HAS_NO_GAS"]);
    });

    it("takes XCN there and back, and shows each step", async () => {
      const { address: recipient } = stranger("XCN recipient");
      const there = await project.run("bridge:send", { amount: "8000", token: "XCN", account: "1", recipient });
      expect(there.out).to.match(/Approving 8,000\.0 XCN\nSent in 0x[^]*\nCOMPLETED: 8,000\.0 XCN arrived on goliath/);
      expect(await project.providers.goliath.getBalance(recipient)).to.equal(parseEther("8000"));

      await project.json("bridge:send", { amount: "6000.5", token: "XCN", from: "goliath", account: "1", recipient });
      expect(await project.token("ethereum", "XCN").balanceOf(recipient)).to.equal(parseEther("5000.5"));
    });

    it("returns early with --no-wait, and bridge:status --wait follows on", async () => {
      const sent = await project.json("bridge:send", { amount: "0.5", token: "ETH", noWait: true });
      expect(sent.operation).to.equal(null);
      const operation = await project.json("bridge:status", { transfer: sent.transferId, wait: true });
      expect(operation).to.include({ status: "COMPLETED", originTxHash: sent.originTxHash });
      expect(await project.token("goliath", "ETH").balanceOf(user)).to.equal(parseEther("0.5"));
    });

    it("sends nothing, not even an approval, for what would be refused", async () => {
      const before = await project.nonces(user);
      const send = (args) => project.error("bridge:send", { amount: "1", token: "USDC", ...args });
      expect(await send({ amount: "1e12" })).to.match(/has [\d,.]+ USDC on ethereum, and needs 1,000,000,000,000 USDC/);
      expect(await send({ recipient: project.deployment.goliath.bridge })).to.contain("funds would be lost");
      expect(await send({ recipient: "0xa0b86991c6218b36c1d19D4a2e9Eb0cE3606eB48" })).to.contain("checksum");
      expect(await send({ memo: "x".repeat(257) })).to.contain("may have 256");
      expect(await project.nonces(user)).to.deep.equal(before);
    });

    it("leaves the environment's key and URLs alone on the devnet, and warns when told to use the key", async () => {
      const real = stranger("real key");
      await project.fund(real);
      const env = { DEPLOYER_PRIVATE_KEY: real.privateKey, ETHEREUM_RPC_URL: "http://127.0.0.1:0" };
      const args = { amount: "0.1", token: "ETH", noWait: true, account: "2" };
      expect((await project.json("bridge:send", args, { env })).sender).to.equal(project.accounts[2].address);
      expect(await project.nonces(real.address)).to.deep.equal([0, 0]);

      const named = { ...args, account: undefined, keyVariable: "DEPLOYER_PRIVATE_KEY" };
      const { err } = await project.run("bridge:send", named, { env });
      expect(err).to.contain("is valid on the live chain");
      expect(await project.nonces(real.address)).to.deep.equal([1, 0]);
    });
  });

  describe("bridge:send on a live network", () => {
    const args = { amount: "0.1", token: "ETH", noWait: true };
    const sender = stranger("live sender");
    let live, env;
    before(async () => {
      live = await project.asMainnet();
      env = { ...live.env, DEPLOYER_PRIVATE_KEY: sender.privateKey };
      await project.fund(sender);
    });
    beforeEach(() => (live.gateways.ethereum.broadcasts.length = 0));
    const sentCount = () => live.gateways.ethereum.broadcasts.length;

    it("refuses with no terminal, on a no, and when the input ends", async () => {
      expect(await live.error("bridge:send", args, { env })).to.contain("no terminal to confirm on");
      for (const answer of ["n\n", "\n", ""]) {
        expect(await live.error("bridge:send", args, { env, answer })).to.equal("Not confirmed, so nothing was sent");
      }
      expect(sentCount()).to.equal(0);
    });

    it("sends on a yes, having shown who gets what", async () => {
      const { code, out, err } = await live.run("bridge:send", args, { env, answer: "Y\n" });
      expect(code, err).to.equal(0);
      expect(out).to.match(new RegExp(`Receive +0.1 ETH on goliath \\(chain 327\\)[^]*Recipient +${sender.address}`));
      expect(sentCount()).to.equal(1);
    });

    it("sends with --yes, with a key from a UTF-16 .env, on the deployment that --network is in", async () => {
      const text = `\ufeffMY_KEY=${sender.privateKey.slice(2)}\r\n`;
      writeFileSync(join(project.root, ".env"), Buffer.from(text, "utf16le"));
      const flags = { ...args, yes: true, keyVariable: "MY_KEY", deployment: undefined };
      expect((await live.json("bridge:send", flags, { network: "ethereum" })).sender).to.equal(sender.address);
      expect(sentCount()).to.equal(1);
    });

    it("never signs with a development key, and names a missing one", async () => {
      const send = (more, key?) =>
        live.error("bridge:send", { ...args, yes: true, ...more }, { env: { ...env, DEPLOYER_PRIVATE_KEY: key } });
      expect(await send({}, project.accounts[0].privateKey)).to.contain("a development key that everybody knows");
      expect(await send({ account: "0" })).to.contain("a development key is never used on a live network");
      expect(await send({})).to.contain("DEPLOYER_PRIVATE_KEY is not set");
      expect(await send({ keyVariable: sender.privateKey })).to.equal(
        "--key-variable: expected the name of a variable, never the key itself",
      );
      expect(sentCount()).to.equal(0);
    });

    it("refuses a local node beside a live one, a wrong chain, and a live node at the devnet's URL", async () => {
      const quote = (variables) => live.error("bridge:quote", args, { env: { ...env, ...variables } });
      expect(await quote({ GOLIATH_RPC_URL: project.deployment.goliath.rpc })).to.equal(
        "GOLIATH_RPC_URL leads to a development node, but ETHEREUM_RPC_URL to a live one",
      );
      const wrongChain = await quote({ ETHEREUM_RPC_URL: env.GOLIATH_RPC_URL });
      expect(wrongChain).to.contain("ETHEREUM_RPC_URL leads to chain 327").and.not.to.contain(URL_SECRET);

      const [deployment, description] = [join(project.root, "stale.json"), readJson(project.path)];
      description.ethereum.rpc = env.ETHEREUM_RPC_URL;
      writeFileSync(deployment, JSON.stringify(description));
      expect(await project.error("bridge:send", { ...args, deployment })).to.contain("leads to a live node, but");
    });

    it("does not take an unknown network for the devnet", async () => {
      const error = await live.error("bridge:send", { ...args, deployment: undefined }, { network: "production" });
      expect(error).to.contain("No bridge is known for the network production");
    });
  });

  describe("bridge:status and bridge:history", () => {
    it("find a transfer by its hash, and say when there is none", async () => {
      const { out } = await project.run("bridge:status", { transfer: deposit.originTxHash });
      expect(out).to.match(/Status +COMPLETED\nSent +10000.5 USDC on ethereum/);
      expect(out).to.contain(deposit.operation.destinationTxHash);
      expect(await project.error("bridge:status", { transfer: `0x${"1".repeat(64)}` })).to.contain("No such operation");
      expect(await project.error("bridge:status", { transfer: "0x12" })).to.contain("64 hex digits");
    });

    it("call a held payout held, and say why and until when", async () => {
      const limit = (rateLimit) => project.json("bridge:set-limits", { token: "USDC", chain: "goliath", rateLimit });
      await limit("0");
      const { originTxHash: transfer } = await project.json("bridge:send", {
        amount: "7",
        token: "USDC",
        account: "4",
        noWait: true,
      });
      let operation;
      await until("the hold", async () => {
        operation = JSON.parse((await project.run("bridge:status", { transfer, json: true })).out);
        return operation.status === "DELAYED" && operation.destinationTxHash;
      });
      const { out } = await project.run("bridge:status", { transfer });
      const { releaseAt } = await project.bridges.goliath.holds(0, operation.originNonce);
      await limit("1,000,000,000");

      expect(out).not.to.contain("Paid in");
      expect(out).to.match(new RegExp(`Held in +${operation.destinationTxHash}\nHeld because +.* rate limit\n`));
      expect(Date.parse(/Held until +(\S+)/.exec(out)[1])).to.equal(Number(releaseAt) * 1000);
    });

    it("list an address's transfers, newest first, by page and by filter", async () => {
      const tokensOf = async (args) =>
        (await project.json("bridge:history", args)).operations.map(({ token }) => token);
      expect(await tokensOf({})).to.deep.equal(["ETH", "USDC"]);
      expect(await tokensOf({ offset: "1", status: "completed" })).to.deep.equal(["USDC"]);
      expect(await tokensOf({ address: stranger("XCN recipient").address, from: "goliath" })).to.deep.equal(["XCN"]);
      const { out } = await project.run("bridge:history", { limit: "1" });
      expect(out).to.contain(`1 of 2 transfers of ${user}. For more, pass --offset 1`);
    });
  });

  describe("bridge:audit", () => {
    it("finds no shortfall at any moment while transfers cross both ways", async () => {
      const bridge = createBridge({ network: readJson(project.path) });
      const { address, privateKey } = project.accounts[3];
      const { ethereum, goliath } = project.deployment;
      const move = (token, amount, recipient) =>
        bridge.transfer({ signer: new Wallet(privateKey), token, amount, recipient });
      const roundTrip = async () => {
        await move(`eth:${ethereum.tokens.USDC}`, 100_000_000n, `goliath:${address}`);
        await move(`goliath:${goliath.tokens.USDC}`, 100_000_000n, `eth:${address}`);
      };
      let isMoving = true;
      const traffic = Promise.all([roundTrip(), roundTrip()]).finally(() => (isMoving = false));
      do {
        const { held, locked, outstanding, inFlight } = (await project.json("bridge:audit")).tokens[1];
        expect([BigInt(held), BigInt(outstanding) + BigInt(inFlight)]).to.deep.equal([BigInt(locked), BigInt(locked)]);
      } while (isMoving);
      await traffic;
    });
  });

  it("xcn:balance shows both views of a devnet account", async () => {
    expect(await project.json("xcn:balance", { account: "5" })).to.deep.equal({
      address: project.accounts[5].address,
      xcn: "1000000.0",
      tinyxcn: "100000000000000",
      rpc: "1000000000000000000000000",
    });
  });
});

describe("The tasks for transfers, where withdrawals are delayed", () => {
  let project;
  before(async () => (project = await startProject({ hasRelayer: true, holdSeconds: 3_600 })));
  after(() => project.close());

  it("say when the delay ends, in the line that shows a transfer's progress", async () => {
    await project.json("bridge:send", { amount: "100", token: "USDC" });
    const withdrawal = { amount: "50", token: "USDC", from: "goliath", noWait: true };
    const { originTxHash: transfer } = await project.json("bridge:send", withdrawal);
    const { holdUntil } = await until("the withdrawal to be confirmed", async () => {
      const operation = JSON.parse((await project.run("bridge:status", { transfer, json: true })).out);
      return operation.status === "AWAITING_RELAY" && operation;
    });
    const { out } = await project.run("bridge:status", { transfer });
    expect(out).to.contain(`AWAITING_RELAY: it can be paid from ${holdUntil}`);
  });
});
