import { rmSync } from "node:fs";

import { expect } from "chai";
import { ContractFactory, Transaction, ZeroAddress } from "ethers";

import released from "../../fixtures/released/contracts.json";
import { findAdminModule } from "../../src/deployment/admin-module";
import { bridgeCreation } from "../../src/deployment/creations";
import { NETWORKS } from "../../src/deployment/networks";
import { parseParameters } from "../../src/deployment/parameters";
import { NetworkRecord } from "../../src/deployment/record";
import { connectBridge, readRoutes } from "../../src/sdk/bridge-contract";
import { lockInterface, mintInterface } from "../../src/sdk/interfaces";
import { runCli } from "../operator/support";
import { deployer, lastLine, owner, startStage } from "./support";

const CHAINS = ["ethereum", "goliath", "base"];
const [ETHEREUM, BASE, GOLIATH] = [0, 4, 128];

describe("a deployment with Base", function () {
  this.timeout(600_000);
  let stage;
  const deploy = (flags = "", key = deployer.privateKey) =>
    runCli(stage.root, `deploy --deployment mainnet --tags bridge --yes ${flags}`.trim(), {
      env: { ...stage.variables, DEPLOYER_PRIVATE_KEY: key },
    });
  const asOwner = (network, options = {}) => stage.deploy(network, { key: owner.privateKey, ...options });
  const openCounts = () =>
    Promise.all(
      CHAINS.map(async (side) => (await readRoutes(stage.bridge(side))).filter((route) => route.isOutboundOpen).length),
    );
  const targetOn = (side) => ({
    node: { network: NETWORKS[side], provider: stage.providers[side] },
    record: new NetworkRecord(stage.path(""), NETWORKS[side]),
  });
  async function sendSafeFiles() {
    for (const side of CHAINS.filter((name) => stage.has(`${name}.bridge.safe.json`))) await stage.sendSafeFile(side);
  }
  async function start() {
    stage = await startStage({ spokes: ["base"] });
    stage.writeParameters();
  }

  describe("from three empty chains", () => {
    const sent = [];
    let report;
    before(async () => {
      await start();
      for (const side of CHAINS) {
        stage.gateways[side].intercept = ({ method, params }) => {
          if (method !== "eth_sendRawTransaction") return;
          const transaction = Transaction.from(params[0]);
          const call = (side === "ethereum" ? lockInterface() : mintInterface()).parseTransaction(transaction);
          if (transaction.to) sent.push({ side, name: call.name, args: call.args });
        };
      }
      const { out, err } = await deploy("--with base --json");
      expect(out, err).not.to.equal("");
      report = JSON.parse(out);
      await sendSafeFiles();
    });
    after(() => stage.close());

    it("opens every route in one run, and then needs no flag to be found done", async () => {
      expect(report.safeFiles, JSON.stringify(report)).to.have.length(3);
      expect(await openCounts()).to.eql([6, 6, 6]);
      expect(stage.read("mainnet.json").base).to.include({ chainId: 8453, rpc: "https://mainnet.base.org" });
      const before = stage.broadcastCount();
      expect((await deploy()).out).to.match(/^base: chain 8453[^]*\nDone: everything is as/m);
      expect(stage.broadcastCount()).to.equal(before);
    });

    it("adds and prices the forward routes, then accepts them as such, and only then opens them", () => {
      const isForward = ({ side, args }) => side !== "ethereum" && args[0] !== BigInt(ETHEREUM);
      const steps = sent.filter(
        (call) => call.name === "acceptForwardRoute" || (/Route|Fees|Rate/.test(call.name) && isForward(call)),
      );
      const six = (...names) => Array(6).fill(names).flat();
      expect(steps.map(({ name }) => name)).to.eql([
        ...six("addForwardRoute", "setFees"),
        ...six("acceptForwardRoute"),
        ...six("setRouteOpen"),
      ]);
      const plain = sent.filter(({ side, name }) => side === "ethereum" && name === "acceptRoute");
      expect(plain.map(({ args }) => Number(args.firstNonce >> 40n))).to.eql([11, 12, 13, 1, 2, 3]);
    });

    it("finds the address and the arguments of BridgeMint's admin module", async () => {
      const { contract, address, args } = await findAdminModule(targetOn("base"));
      expect([contract, args]).to.eql(["BridgeMintAdmin", [BASE, ETHEREUM, 1]]);
      expect(address).to.equal((await stage.bridge("base").getIdentity()).adminModule);
    });

    it("corrects an unused route's decimals, but only with --update", async () => {
      const { USDC } = stage.read("mainnet.json").base.tokens;
      const { token } = (await readRoutes(stage.bridge("goliath"))).find(({ remoteToken }) => remoteToken === USDC);
      await stage.bridge("goliath").correctRoute(BASE, token, 25, USDC, 2);
      await expect(asOwner("goliath")).to.be.rejectedWith("--update to send: Correct USDC's route to base");
      expect(lastLine(await asOwner("goliath", { isUpdate: true }))).to.match(/^Done/);
      expect((await stage.bridge("goliath").routes(BASE, token)).remoteDecimals).to.equal(6n);
    });

    it("does not follow a file whose decimals are no longer the deployed token's", async () => {
      stage.files.base.tokens.XCN.decimals = 6;
      const run = asOwner("ethereum", { isUpdate: true }).finally(() => (stage.files.base.tokens.XCN.decimals = 18));
      await expect(run).to.be.rejectedWith("BridgedXCN on base has 18 decimals, not 6");
    });

    it("never opens a forward route whose id was accepted as a plain one, and mends it with a new id", async () => {
      const { toGoliath } = stage.files.base.tokens.ETH;
      await stage.bridge("ethereum").acceptRoute(BASE, ZeroAddress, 7n << 40n, []);
      toGoliath.routeId = 7;
      await expect(asOwner("base", { isUpdate: true })).to.be.rejectedWith(
        "to be paid on ethereum. Give the route a new routeId",
      );

      toGoliath.routeId = 8;
      await asOwner("base", { isUpdate: true });
      expect(await openCounts()).to.eql([6, 6, 5]);
      expect(lastLine(await asOwner(["ethereum", "goliath"], { isUpdate: true }))).to.match(/^Done/);
      expect(await openCounts()).to.eql([6, 6, 6]);
      expect([
        ...(await connectBridge(stage.bridge("ethereum").target, stage.providers.ethereum).forwardRoutes(BASE, 8)),
      ]).to.eql([true, BigInt(GOLIATH)]);
    });

    it("refuses to correct a route that has been used", async () => {
      const { fromEthereum } = stage.files.base.tokens.ETH;
      await stage.bridge("ethereum").initTransfer(ZeroAddress, 5, 0, 0, `base:${owner.address}`, "", { value: 5 });
      fromEthereum.routeId = 50;
      const run = asOwner("ethereum", { isUpdate: true }).finally(() => (fromEthereum.routeId = 34));
      await expect(run).to.be.rejectedWith("has the routeId 34, which cannot change to 50: transfers have left by it");
    });

    it("does not deploy a second bridge on Base when its record is lost", async () => {
      stage.writeParameters();
      rmSync(stage.path("base.record.json"));
      expect((await deploy("--with base --update")).err).to.contain("Restore that file");
    });
  });

  describe("added to a finished deployment", () => {
    beforeEach(start);
    afterEach(() => stage.close());

    /** Does what the runs say, with the owner sending the Safe files, and returns the last run's output. */
    async function addBase() {
      await deploy();
      await sendSafeFiles();
      expect(lastLine((await deploy()).out)).to.match(/^Done/);
      expect(stage.gateways.base.broadcasts).to.be.empty;
      expect((await deploy("--with base")).err).to.contain("add --update to send: Connect to");

      let { out, err } = await deploy("--with base --update");
      // The commands, `pause` among them, must keep working while the owner has yet to sign.
      expect(stage.read("mainnet.json"), err).not.to.have.property("base");
      for (let round = 0; round < 5 && !lastLine(out).startsWith("Done"); round++) {
        await sendSafeFiles();
        ({ out, err } = await deploy(/--with base.*/.exec(lastLine(out))[0]));
        expect(err).not.to.contain("differs");
      }
      expect(stage.read("mainnet.json")).to.have.property("base");
      return out;
    }

    it("takes the owner's Safe files in turns until every route is open", async () => {
      expect(lastLine(await addBase())).to.equal("Done: everything is as the parameters say.");
      expect(await openCounts()).to.eql([6, 6, 6]);
      expect(await stage.bridge("base").owner()).to.equal(owner.address);
    });

    it("opens the routes home, and says why it cannot forward, if BridgeLock is of version 1", async () => {
      const { args } = bridgeCreation("ethereum", parseParameters(stage.files), deployer.address);
      const { abi, bytecode } = released.BridgeLock;
      const lock = await new ContractFactory(abi, bytecode, deployer.connect(stage.providers.ethereum)).deploy(...args);
      const { hash: transactionHash, blockNumber } = await lock.deploymentTransaction().wait();
      const BridgeLock = { contract: "BridgeLock", args, address: lock.target, transactionHash, blockNumber };
      targetOn("ethereum").record.update({ contracts: { BridgeLock }, lastBlock: blockNumber });

      const out = await addBase();
      expect(out).to.contain("the bridge on ethereum is of version 1, which cannot forward");
      expect(lastLine(out)).to.equal("Done: everything but the forward routes is as the parameters say.");
      expect(await openCounts()).to.eql([6, 3, 3]);
      expect(await findAdminModule(targetOn("ethereum"))).to.be.undefined;
    });
  });
});
