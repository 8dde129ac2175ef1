import { once } from "node:events";
import { rmSync } from "node:fs";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";

import { expect } from "chai";
import hre from "hardhat";

import { lastLine, startStage } from "../deployment/support";
import { deployTo, hardhat, startHardhat } from "./hardhat-process";

describe("hardhat deploy, on a live network", () => {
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
    const submissions = new Map();
    const explorer = createServer(async (request, response) => {
      const form = new URLSearchParams(await text(request));
      if (request.method === "POST") submissions.set(form.get("contractname").split(":")[1], form);
      // "Not verified yet", then a refusal, which spares the task's ten seconds of polling.
      response.end(JSON.stringify({ status: "0" }));
    });
    await once(explorer.listen(0, "127.0.0.1"), "listening");
    const url = `http://127.0.0.1:${(explorer.address() as { port: number }).port}`;
    const args = ["etherscan-verify", "--network", "ethereum", "--api-url", url, "--api-key", "test"];
    const { code, stderr } = await hardhat(args, stage.variables).finally(() => explorer.close());
    expect(code).to.equal(1);
    expect(stderr).to.contain("Not verified on ethereum: BridgeLock, BridgeLockAdmin");

    const [submission, admin] = [submissions.get("BridgeLock"), submissions.get("BridgeLockAdmin")];
    expect(admin.get("contractaddress")).to.equal((await stage.bridge("ethereum").getIdentity()).adminModule);
    expect(admin.get("constructorArguements")).to.equal("80".padStart(128, "0"));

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
