import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";

import { expect } from "chai";
import hre from "hardhat";

import { deployer, lastLine, startStage } from "../deployment/support";

function startHardhat(args, variables) {
  const child = spawn(process.execPath, [require.resolve("hardhat/internal/cli/cli"), ...args], {
    cwd: hre.config.paths.root,
    env: { PATH: process.env.PATH, HOME: process.env.HOME, NO_COLOR: "1", ...variables },
  });
  const result = Promise.all([text(child.stdout), text(child.stderr), once(child, "exit")]).then(
    ([stdout, stderr, [code]]) => ({ stdout, stderr, code }),
  );
  return { child, result };
}

const hardhat = (args, variables) => startHardhat(args, variables).result;
const deployTo = (network, ...flags) => ["deploy", "--no-compile", "--network", network, ...flags];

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

  describe("on a live network", () => {
    let stage;
    before(async () => {
      stage = await startStage();
      stage.writeParameters();
    });
    after(() => stage.close());

    it("names a bad key in one line, which does not stop Hardhat from starting", async () => {
      const { code, stderr } = await hardhat(deployTo("ethereum"), { ...stage.variables, DEPLOYER_PRIVATE_KEY: "abc" });
      expect(code).to.equal(1);
      expect(stderr).not.to.match(/^\s+at /m);
      expect(stderr).to.match(/^Error in plugin goliath-bridge: DEPLOYER_PRIVATE_KEY: expected a private key.*\n/);
    });

    it("is killed between a broadcast and its receipt, and the next run records that contract", async () => {
      const { child, result } = startHardhat(deployTo("ethereum"), stage.variables);
      stage.gateways.ethereum.intercept = async (request, forward) => {
        const answer = await forward(request);
        if (request.method === "eth_sendRawTransaction" && child.kill("SIGKILL")) await result;
        return answer;
      };
      expect((await result).code).to.be.null;
      stage.gateways.ethereum.intercept = undefined;

      const { stdout, stderr } = await hardhat(deployTo("ethereum"), stage.variables);
      expect(lastLine(stdout), stderr).to.equal("Next: npx hardhat deploy --network goliath");
      expect(await stage.nonce("ethereum")).to.equal(1);
      expect(stage.read("ethereum/BridgeLock.json").address).to.equal(stage.bridge("ethereum").target);
    });

    it("submits the source and the constructor's arguments to an explorer", async () => {
      let submission;
      const explorer = createServer(async (request, response) => {
        if (request.method === "POST") submission = new URLSearchParams(await text(request));
        // "Not verified yet", then a refusal, which spares the task's ten seconds of polling.
        response.end(JSON.stringify({ status: "0" }));
      });
      await once(explorer.listen(0, "127.0.0.1"), "listening");
      const url = `http://127.0.0.1:${(explorer.address() as { port: number }).port}`;
      const args = ["etherscan-verify", "--network", "ethereum", "--api-url", url, "--api-key", "test"];
      const { stderr } = await hardhat(args, stage.variables).finally(() => explorer.close());

      const { data } = await stage.providers.ethereum.getTransaction(
        stage.read("ethereum.record.json").contracts.BridgeLock.transactionHash,
      );
      const { bytecode } = await hre.artifacts.readArtifact("BridgeLock");
      expect(submission?.get("contractname"), stderr).to.equal("contracts/bridge/BridgeLock.sol:BridgeLock");
      expect(bytecode + submission.get("constructorArguements")).to.equal(data);
      const { sources, settings } = JSON.parse(submission.get("sourceCode"));
      expect(sources["contracts/bridge/BridgeLock.sol"].content).to.include("contract BridgeLock");
      expect(settings).to.include({ viaIR: true, evmVersion: "cancun" });
    });

    it("refuses --reset, and keeps the records", async () => {
      const { stderr } = await hardhat(deployTo("ethereum", "--reset"), stage.variables);
      expect(stderr).to.include("--reset could deploy a second bridge");
      expect(stage.has("ethereum/BridgeLock.json")).to.be.true;
    });

    it("does not deploy again when the record is lost, and says so without a stack", async () => {
      rmSync(stage.path("ethereum.record.json"));
      const { stderr } = await hardhat(deployTo("ethereum"), stage.variables);
      expect(stderr).to.match(/^Error in plugin goliath-bridge: BridgeLock was deployed at .* Restore that file\n/);
      expect(await stage.nonce("ethereum")).to.equal(1);
    });
  });

  it("deploys one tag to a local chain 327, and leaves the live records' folder alone", async () => {
    const stage = await startStage({ isLive: false });
    try {
      stage.files.goliath.owner = deployer.address;
      stage.writeParameters();
      const { stdout, stderr } = await hardhat(deployTo("goliath", "--tags", "xcn"), stage.variables);
      expect(lastLine(stdout), stderr).to.match(/^Done/);
      expect(stage.read("goliath.record.json").contracts).to.have.keys("Vault", "XcnReceiver", "XcnPayout");
      expect(readdirSync(stage.path(""))).to.deep.equal(["goliath.record.json"]);
      expect(existsSync(join(stage.root, "deployments"))).to.be.false;
    } finally {
      await stage.close();
    }
  });
});
