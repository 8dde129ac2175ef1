import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";

import { expect } from "chai";
import hre from "hardhat";

import { deployer, lastLine, startStage } from "../deployment/support";
import { deployTo, hardhat } from "./hardhat-process";

describe("hardhat deploy", () => {
  it("puts the XCN contracts on the simulator, for hardhat-deploy's fixtures", async () => {
    const snapshot = await hre.network.provider.send("evm_snapshot");
    try {
      const deployed = await hre.deployments.fixture();
      expect(deployed).to.have.keys("Vault", "XcnReceiver", "XcnPayout");
      const vault = await hre.ethers.getContractAt("Vault", deployed.Vault.address);
      expect(await vault.MIN_DEPOSIT_TINYXCN()).to.equal(10_000_000n);
    } finally {
      await hre.network.provider.send("evm_revert", [snapshot]);
    }
  });

  it("deploys one tag to a local chain 327, and leaves the live records' folder alone", async () => {
    const stage = await startStage({ isLive: false });
    try {
      // With no parameter file, and nothing of Ethereum's.
      const args = deployTo("goliath", "--tags", "xcn", "--owner", deployer.address);
      const { stdout, stderr } = await hardhat(args, { ...stage.variables, ETHEREUM_RPC_URL: "" });
      expect(lastLine(stdout), stderr).to.match(/^Done/);
      expect(stage.read("goliath.record.json").contracts).to.have.keys("Vault", "XcnReceiver", "XcnPayout");
      expect(readdirSync(stage.path(""))).to.deep.equal(["goliath.record.json"]);
      expect(existsSync(join(stage.root, "deployments"))).to.be.false;
    } finally {
      await stage.close();
    }
  });
});
