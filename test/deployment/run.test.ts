import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { expect } from "chai";
import { parseEther, Transaction, Wallet, ZeroAddress } from "ethers";

import { descriptionSchema } from "../../src/chain/description";
import { connectBridge, readRoutes } from "../../src/sdk/bridge-contract";
import { BridgedToken__factory } from "../../typechain-types";
import { attester, deployer, FOUR_RUNS, guardian, lastLine, owner, startStage, treasury, URL_SECRET } from "./support";

const SIDES = ["ethereum", "goliath"];

describe("a deployment", () => {
  let stage;
  const routesOn = (side) => readRoutes(stage.bridge(side));
  const openness = async (side) => (await routesOn(side)).map((route) => [route.isInboundOpen, route.isOutboundOpen]);
  const thrice = (value) => [value, value, value];

  describe("from empty chains to a changed fee, run by run", () => {
    const estimates = {};
    const noteEstimate = (side, output) => (estimates[side] = parseEther(/Estimated cost: (\S+)/.exec(output)[1]));
    before(async () => (stage = await startStage()));
    after(() => stage.close());

    it("plans and prices a dry run, and sends nothing", async () => {
      const output = await stage.deploy("ethereum", { isDryRun: true });
      expect(output).to.include("Deploy BridgeLock").and.include("Estimated cost: ");
      expect(stage.broadcastCount()).to.equal(0);
      expect(stage.has("ethereum.record.json")).to.be.false;
    });

    it("deploys BridgeLock alone while there is no other side, and says what to run next", async () => {
      const output = await stage.deploy("ethereum");
      noteEstimate("ethereum", output);
      expect(lastLine(output)).to.equal("Next: npx hardhat deploy --network goliath");
      expect(await stage.nonce("ethereum")).to.equal(1);
      expect(stage.has("mainnet.json")).to.be.false;
    });

    it("lets nothing leave Goliath before Ethereum accepts it, and keeps the ownership until then", async () => {
      const output = await stage.deploy("goliath", { tags: ["bridge", "xcn"] });
      noteEstimate("goliath", output);
      expect(lastLine(output)).to.equal("Next: npx hardhat deploy --network ethereum");
      expect(await openness("goliath")).to.deep.equal(thrice([true, false]));
      expect(await stage.bridge("goliath").pendingOwner()).to.equal(ZeroAddress);
      expect(await stage.bridge("goliath").reserve()).to.equal(parseEther("1234.5"));
    });

    it("opens every route in two more runs", async () => {
      expect(lastLine(await stage.deploy("ethereum"))).to.equal("Next: npx hardhat deploy --network goliath");
      expect(lastLine(await stage.deploy("goliath"))).to.include("Next: the owner sends the calls above");
      for (const side of SIDES) expect(await openness(side)).to.deep.equal(thrice([true, true]));
    });

    it("accepts on each chain the nonces that the other will send", async () => {
      for (const [origin, kind, destination] of [
        ["ethereum", 0, "goliath"],
        ["goliath", 128, "ethereum"],
      ]) {
        for (const { nextNonce, remoteToken } of await routesOn(origin)) {
          const accepted = await stage.bridge(destination).inboundRoutes(kind, nextNonce >> 40n);
          expect([...accepted]).to.deep.equal([remoteToken, nextNonce]);
        }
      }
    });

    it("costs no more than the first estimate on each chain", async () => {
      for (const side of SIDES) {
        const spent = parseEther("10000") - (await stage.providers[side].getBalance(deployer.address));
        expect(spent).to.be.within(1n, estimates[side]);
      }
    });

    it("gives each role to its account", async () => {
      for (const side of SIDES) {
        const bridge = stage.bridge(side);
        expect([await bridge.guardian(), await bridge.treasury(), ...(await bridge.getAttesters())]).to.deep.equal([
          guardian.address,
          treasury.address,
          attester.address,
        ]);
      }
    });

    it("sends nothing when it is run again", async () => {
      const before = stage.broadcastCount();
      expect(await stage.deploy("ethereum")).to.include("Nothing to send.");
      expect(await stage.deploy("goliath", { tags: ["bridge", "xcn"] })).to.include("Nothing to send.");
      expect(stage.broadcastCount()).to.equal(before);
    });

    it("describes the deployment, with public RPC URLs in place of the operator's", async () => {
      const { ethereum, goliath } = descriptionSchema.parse(stage.read("mainnet.json"));
      const usdc = BridgedToken__factory.connect(goliath.tokens.USDC, stage.providers.goliath);
      expect([await usdc.symbol(), await usdc.decimals(), await usdc.bridge()]).to.eql(["USDC", 6n, goliath.bridge]);
      expect(goliath.rpc).to.equal("https://rpc.goliath.net");
      expect(await stage.providers.ethereum.getCode(ethereum.bridge, ethereum.startBlock - 1)).to.equal("0x");
      expect(await stage.providers.ethereum.getCode(ethereum.bridge, ethereum.startBlock)).not.to.equal("0x");
      for (const name of readdirSync(stage.path(""))) {
        expect(readFileSync(stage.path(name), "utf8")).not.to.include(URL_SECRET);
      }
    });

    it("leaves the deployer no power once the owner has sent the Safe files", async () => {
      await stage.sendSafeFile("ethereum");
      expect(lastLine(await stage.deploy("ethereum"))).to.include("Next: the owner has calls to send on goliath");
      await stage.sendSafeFile("goliath");
      await stage.sendSafeFile("goliath", "xcn");
      expect(lastLine(await stage.deploy("goliath", { tags: ["bridge", "xcn"] }))).to.match(/^Done/);

      const { XcnReceiver, XcnPayout } = stage.read("goliath.record.json").contracts;
      const others = [XcnReceiver, XcnPayout].map(({ address }) => connectBridge(address, stage.providers.goliath));
      for (const contract of [...SIDES.map(stage.bridge), ...others]) {
        expect([await contract.owner(), await contract.pendingOwner()]).to.deep.equal([owner.address, ZeroAddress]);
      }
      expect(readdirSync(stage.path("")).filter((name) => name.includes("safe"))).to.be.empty;
    });

    it("does not refill a reserve that has been drawn on, and keeps what was added to the description", async () => {
      writeFileSync(stage.path("mainnet.json"), JSON.stringify({ ...stage.read("mainnet.json"), api: "http://a/v1" }));
      await stage.bridge("goliath").withdrawSurplus(ZeroAddress, owner.address, parseEther("1000"));
      expect(lastLine(await stage.deploy("goliath"))).to.match(/^Done/);
      expect(await stage.bridge("goliath").reserve()).to.equal(parseEther("234.5"));
      expect(stage.read("mainnet.json").api).to.equal("http://a/v1");
    });

    it("writes a later change as the owner's call", async () => {
      stage.files.goliath.tokens.USDC.minFee = "2.5";
      const before = stage.broadcastCount();
      expect(await stage.deploy("goliath", { isUpdate: true })).to.include("Set USDC's fees");
      expect(stage.broadcastCount()).to.equal(before);
      await stage.sendSafeFile("goliath");
      expect((await routesOn("goliath"))[1].feeRule.minFee).to.equal(2_500_000n);
    });

    it("writes no Safe file that puts an attester back, and shows both values, until it is told to", async () => {
      await stage.bridge("ethereum").setAttesters([treasury.address], 1);
      const change = `Set the attesters to 1 of ${attester.address} (instead of 1 of ${treasury.address})`;
      await expect(stage.deploy("ethereum")).to.be.rejectedWith(`add --update to send: ${change}`);
      expect(stage.has("ethereum.bridge.safe.json")).to.be.false;
      expect(await stage.deploy("ethereum", { isDryRun: true })).to.include(`Only with --update:\n  ${change}`);
      await stage.deploy("ethereum", { isUpdate: true });
      expect(stage.read("ethereum.bridge.safe.json").meta.description).to.equal(change);
      await stage.sendSafeFile("ethereum");
    });

    it("shows the old and the new value of every other setting, too", async () => {
      const before = structuredClone(stage.files.ethereum);
      Object.assign(stage.files.ethereum, { guardian: null, holdDelay: "2d" });
      Object.assign(stage.files.ethereum.tokens.ETH, {
        feeBps: 5,
        open: "inbound",
        rateLimit: { amount: "7", per: "1d" },
      });
      const { message } = await stage.deploy("ethereum").catch((error) => error);
      stage.files.ethereum = before;
      expect(message.split("to send: ")[1].split("; ")).to.deep.equal([
        `Set the guardian to none (instead of ${guardian.address})`,
        "Set the delays to 2d for a hold and 7d for a return (instead of 1d for a hold and 7d for a return)",
        "Set ETH's rate limit to 7 ETH per 1d (instead of 1,000,000,000 ETH per 1h)",
        "Set ETH's fees to 0.05%, at least 0 ETH, on 0 ETH or more (instead of 0%, at least 0 ETH, on 0 ETH or more)",
        "Set ETH's route to inbound open, outbound closed (instead of inbound open, outbound open)",
      ]);
    });

    it("undoes the owner's own change only when told to", async () => {
      const key = owner.privateKey;
      await stage.bridge("ethereum").setAttesters([treasury.address], 1);
      await expect(stage.deploy("ethereum", { key })).to.be.rejectedWith(/add --update to send: Set the attesters/);
      expect(await stage.bridge("ethereum").getAttesters()).to.deep.equal([treasury.address]);
      await stage.deploy("ethereum", { key, isUpdate: true });
      expect(await stage.bridge("ethereum").getAttesters()).to.deep.equal([attester.address]);
    });

    it("closes one direction of a route", async () => {
      stage.files.ethereum.tokens.USDC.open = "inbound";
      await stage.deploy("ethereum", { key: owner.privateKey, isUpdate: true });
      expect((await openness("ethereum"))[1]).to.deep.equal([true, false]);
    });

    it("adds a token that both files gain", async () => {
      const original = await new BridgedToken__factory(owner.connect(stage.providers.ethereum)).deploy(
        ...["Wide", "WIDE", 24, owner.address],
      );
      const terms = { routeId: 4, feeBps: 0, minFee: "0", minAmount: "0", rateLimit: { amount: "5", per: "1h" } };
      stage.files.ethereum.tokens.WIDE = { ...terms, address: original.target, decimals: 24 };
      stage.files.goliath.tokens.WIDE = { ...terms, routeId: 14, name: "Wide", decimals: 18 };
      const options = { key: owner.privateKey, isUpdate: true };

      const output = await stage.deploy("goliath", options);
      expect(lastLine(output)).to.equal("Next: npx hardhat deploy --network ethereum --update");
      await stage.deploy("ethereum", options);
      expect(lastLine(await stage.deploy("goliath", options))).to.match(/^Done/);
      expect((await routesOn("ethereum"))[3]).to.deep.include({
        remoteToken: stage.read("mainnet.json").goliath.tokens.WIDE,
        isOutboundOpen: true,
        feeRule: { feeBps: 0, minFee: 0n, minAmount: 0n, step: 1_000_000n },
      });
    });

    it("finds a listed token that is not in the record, and does not deploy it again", async () => {
      const record = stage.read("goliath.record.json");
      delete record.contracts.BridgedWIDE;
      writeFileSync(stage.path("goliath.record.json"), JSON.stringify(record));
      expect(await stage.deploy("goliath", { isUpdate: true })).to.include("Nothing to send.");
    });

    it("refuses to renumber a route", async () => {
      stage.files.goliath.tokens.ETH.routeId = 9;
      await expect(stage.deploy("ethereum")).to.be.rejectedWith("has the routeId 11, which cannot change to 9");
      stage.files.goliath.tokens.ETH.routeId = 11;
    });

    it("refuses to put a new bridge opposite one that has a partner, which would pay its history again", async () => {
      writeFileSync(
        stage.path("goliath.record.json"),
        JSON.stringify({ ...stage.read("goliath.record.json"), contracts: {}, finished: [] }),
      );
      const before = stage.broadcastCount();
      await expect(stage.deploy("goliath")).to.be.rejectedWith("replacing one side is a migration");
      expect(stage.broadcastCount()).to.equal(before);
    });
  });

  describe("on local nodes", () => {
    before(async () => (stage = await startStage({ isLive: false })));
    after(() => stage.close());

    it("can start on Goliath, and be accepted by an owner that is a key", async () => {
      stage.snapshot = await stage.providers.goliath.send("evm_snapshot", []);
      for (const network of FOUR_RUNS.toReversed()) await stage.deploy(network);
      await stage.deploy("goliath", { key: owner.privateKey });
      expect(lastLine(await stage.deploy("ethereum", { key: owner.privateKey }))).to.match(/^Done/);
      for (const side of SIDES) expect(await stage.bridge(side).owner()).to.equal(owner.address);
    });

    it("sends the reserve in RPC units, with an estimated gas limit", () => {
      const sent = stage.gateways.goliath.broadcasts.map((raw) => Transaction.from(raw));
      const [funding, ...more] = sent.filter(({ value }) => value > 0n);
      expect(more).to.be.empty;
      expect(funding.value).to.equal(1_234_500_000_000_000_000_000n);
      expect(funding.gasLimit).to.be.within(21_000, 60_000);
    });

    it("writes nothing where a live network's records go", () => {
      expect(existsSync(join(stage.root, "deployments"))).to.be.false;
      expect(stage.read("mainnet.json").goliath.rpc).to.equal(new URL(stage.variables.GOLIATH_RPC_URL).origin);
    });

    it("starts again on a node that has lost the recorded contracts", async () => {
      await stage.providers.goliath.send("evm_revert", [stage.snapshot]);
      stage.files.goliath.owner = Wallet.createRandom().address;
      await stage.deploy("goliath", { tags: ["xcn"] });
      expect(stage.read("goliath.record.json").contracts).to.have.keys("Vault", "XcnReceiver", "XcnPayout");
    });
  });
});
