import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { expect } from "chai";
import { ZeroAddress } from "ethers";

import { connectBridge, readRoutes } from "../../src/sdk/bridge-contract";
import { deployer, lastLine, owner, startStage } from "../deployment/support";
import { readJson, runCli } from "../operator/support";

const SIDES = ["ethereum", "goliath"];

describe("goliath-bridge deploy", () => {
  let stage;
  const deploy = (flags, { env = {}, answer = undefined } = {}) =>
    runCli(stage.root, `deploy ${flags}`, { env: { ...stage.variables, ...env }, answer });
  beforeEach(async () => (stage = await startStage()));
  afterEach(() => stage.close());

  it("writes the starting files that the repository ships, and replaces none", async () => {
    expect((await deploy("--deployment mainnet")).err).to.contain("Add --init");
    for (const pair of ["mainnet", "testnet"]) await runCli(stage.root, `deploy --init --deployment ${pair}`);
    expect(existsSync(join(stage.root, "deploy", "parameters", "base.json"))).to.be.false;
    expect((await runCli(stage.root, "deploy --deployment mainnet --with base")).err).to.match(
      /base\.json\. Add --init/,
    );
    expect((await deploy("--init --deployment testnet --with base")).err).to.contain("testnet has no network for base");
    await runCli(stage.root, "deploy --init --deployment mainnet --with base");
    for (const network of [...SIDES, "sepolia", "goliathTestnet", "base"]) {
      const path = join("deploy", "parameters", `${network}.json`);
      expect(readJson(join(stage.root, path))).to.deep.equal(readJson(join(__dirname, "../..", path)));
    }
    const edited = join(stage.root, "deploy", "parameters", "goliath.json");
    writeFileSync(edited, "mine");
    expect((await runCli(stage.root, "deploy --init --network goliath")).out).to.contain("is left as it is");
    expect(readFileSync(edited, "utf8")).to.equal("mine");
  });

  it("spends nothing unless it is confirmed, and the deployer can afford both chains", async () => {
    stage.writeParameters();
    expect((await deploy("--deployment mainnet", { answer: "n\n" })).err).to.contain("Not confirmed");
    expect((await deploy("--deployment mainnet --maxfee 5")).err).to.contain("name it with --network");
    await stage.providers.goliath.send("hardhat_setBalance", [deployer.address, "0x0"]);
    expect((await deploy("--deployment mainnet --yes")).err).to.match(/Send at least \S+ XCN more/);
    expect(stage.broadcastCount()).to.equal(0);
  });

  it("takes both chains through all their turns in one run, and never deploys a second bridge", async () => {
    stage.writeParameters();
    const { out, err } = await deploy("--deployment mainnet --yes --json");
    expect(JSON.parse(out), err).to.deep.equal({
      status: "awaiting-owner",
      description: stage.path("mainnet.json"),
      safeFiles: ["ethereum.bridge", "goliath.bridge", "goliath.xcn"].map((name) => stage.path(`${name}.safe.json`)),
    });
    expect(lastLine(err)).to.match(/Then run goliath-bridge deploy --deployment mainnet$/);
    for (const side of SIDES) {
      const routes = await readRoutes(stage.bridge(side));
      expect(routes.filter((route) => route.isInboundOpen && route.isOutboundOpen)).to.have.length(3);
      await stage.sendSafeFile(side);
    }
    await stage.sendSafeFile("goliath", "xcn");

    const sent = stage.broadcastCount();
    expect(lastLine((await deploy("--deployment mainnet")).out)).to.match(/^Done/);
    for (const side of SIDES) rmSync(stage.path(`${side}.record.json`));
    expect((await deploy("--deployment mainnet --yes")).err).to.contain("Restore that file");
    expect(stage.broadcastCount()).to.equal(sent);
  });

  it("needs only Goliath's URL, a key and an owner for the XCN contracts", async () => {
    const deployXcn = (flags = "") =>
      deploy(`--deployment mainnet --tags xcn --yes${flags}`, { env: { ETHEREUM_RPC_URL: "" } });
    expect((await deployXcn()).err).to.contain("Name one with --owner");
    expect((await deployXcn(` --owner 0x${"1".repeat(40)}`)).err).to.contain("looks like a placeholder");
    const { code, err } = await deployXcn(` --owner ${owner.address}`);
    expect(code, err).to.equal(0);
    await stage.sendSafeFile("goliath", "xcn");
    const payout = connectBridge(
      stage.read("goliath.record.json").contracts.XcnPayout.address,
      stage.providers.goliath,
    );
    expect([await payout.owner(), await payout.pendingOwner()]).to.deep.equal([owner.address, ZeroAddress]);
    expect(existsSync(stage.path("ethereum.record.json"))).to.be.false;

    // Of a parameter file, only the owner counts.
    stage.files.goliath.treasury = "REPLACE_ME";
    stage.writeParameters();
    expect(lastLine((await deployXcn()).out)).to.match(/^Done/);
  });
});
