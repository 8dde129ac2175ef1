import { mkdirSync, writeFileSync } from "node:fs";

import { expect } from "chai";
import { parseEther, toQuantity } from "ethers";

import { ROLE_KEYS } from "../../src/deployment/development-keys";
import { createEvm } from "../../src/simulator/hardhat2";
import { deployer, owner, startStage, URL_SECRET } from "./support";

describe("a deployment's checks", () => {
  let stage, pristine;
  before(async () => {
    stage = await startStage();
    pristine = structuredClone({ files: stage.files, variables: stage.variables });
  });
  afterEach(() => {
    Object.assign(stage.files, structuredClone(pristine.files));
    Object.assign(stage.variables, pristine.variables);
    stage.gateways.ethereum.intercept = stage.gateways.goliath.intercept = undefined;
  });
  after(() => stage.close());

  /** Runs on Ethereum, whose run must also catch what is wrong on Goliath. */
  async function expectRefusal(message, network = "ethereum") {
    const error = await expect(stage.deploy(network)).to.be.rejectedWith(message);
    expect(error.message).not.to.include("\n").and.not.include(URL_SECRET);
    expect(stage.broadcastCount()).to.equal(0);
  }

  /** Has another EVM run Goliath's calls, and hold its balances. */
  async function runCallsOn(hardfork) {
    const accounts = [{ privateKey: deployer.privateKey, balance: parseEther("1") }];
    const evm = await createEvm({ chainId: 327, hardfork, accounts });
    stage.gateways.goliath.intercept = (request) =>
      !["eth_call", "eth_getBalance"].includes(request.method)
        ? undefined
        : evm.request(request).then(
            (result) => ({ result }),
            ({ message }) => ({ error: { code: -32000, message } }),
          );
  }

  it("refuses a node of another chain", async () => {
    stage.variables.ETHEREUM_RPC_URL = stage.variables.GOLIATH_RPC_URL;
    await expectRefusal("ETHEREUM_RPC_URL leads to chain 327, but ethereum is chain 1");
  });

  it("refuses another chain's parameter file", async () => {
    stage.files.goliath.chainId = 8901;
    await expectRefusal("goliath.json: chainId: goliath is chain 327, not 8901");
  });

  it("names the variable, and not the URL, of a node that does not answer", async () => {
    stage.gateways.goliath.intercept = () => Promise.reject(new Error("cut"));
    await expectRefusal("The node at GOLIATH_RPC_URL failed (ECONNRESET)");
  });

  it("refuses a local node opposite a live one", async () => {
    stage.variables.GOLIATH_RPC_URL = stage.nodes.goliath.url;
    await expectRefusal("GOLIATH_RPC_URL leads to a development node and ETHEREUM_RPC_URL to a live one");
  });

  it("refuses a token with no code", async () => {
    stage.files.ethereum.tokens.USDC.address = owner.address;
    await expectRefusal(`tokens.USDC: ${owner.address} on ethereum has no code`);
  });

  it("refuses a token with other decimals", async () => {
    stage.files.ethereum.tokens.XCN.decimals = 8;
    await expectRefusal("on ethereum has 18 decimals, not 8");
  });

  it("refuses a contract that is no token", async () => {
    const address = "0x00000000000000000000000000000000000c0de0";
    await stage.providers.ethereum.send("hardhat_setCode", [address, "0x5f5ffd"]);
    stage.files.ethereum.tokens.USDC.address = address;
    await expectRefusal("does not answer decimals()");
  });

  it("refuses a chain 327 that does not scale", async () => {
    await runCallsOn("cancun");
    await expectRefusal(
      "goliath has the wrong scale: one unit of its coin inside the EVM is 1 over RPC, not 10000000000",
    );
  });

  it("refuses a chain 327 without Cancun", async () => {
    await runCallsOn("shanghai");
    await expectRefusal("goliath did not run Cancun's opcodes");
  });

  for (const balance of ["0", "1234.5"]) {
    it(`refuses a deployer with ${balance} XCN, which does not cover the reserve and the gas`, async () => {
      await stage.providers.goliath.send("hardhat_setBalance", [deployer.address, toQuantity(parseEther(balance))]);
      await expectRefusal(new RegExp(`Send at least [\\d.]+ XCN more to ${deployer.address} on goliath`), "goliath");
    });
  }

  it("refuses a development key as the deployer", async () => {
    stage.variables.DEPLOYER_PRIVATE_KEY = ROLE_KEYS.submitter;
    await expectRefusal(/DEPLOYER_PRIVATE_KEY: \w+ belongs to a development key/);
  });

  for (const [role, address, problem] of [
    ["owner", "0xf39Fd6e51aad88F6F4ce6aB8827279cffFb92266", "belongs to a development key"], // Hardhat's first
    ["guardian", "0x8626f6940E2eb28930eFb4CeF49B2d1F2C9C1199", "belongs to a development key"], // and its last
    ["treasury", "0x90F8bf6A479f320ead074411a4B0e7944Ea8c9C1", "belongs to a development key"], // Ganache
    ["attesters", "0x627306090abaB3A6e1400e9345bC60c78a8BEf57", "belongs to a development key"], // Truffle
    ["attesters", "0x7E5F4552091A69125d5DfCb7b8C2659029395Bdf", "belongs to a development key"], // The key 1
    ["owner", "0x000000000000000000000000000000000000dEaD", "looks like a placeholder"],
    ["guardian", "0x0000000000000000000000000000000000000001", "looks like a placeholder"],
    ["treasury", "0x1111111111111111111111111111111111111111", "looks like a placeholder"],
    ["attesters", "0x1234567890123456789012345678901234567890", "looks like a placeholder"],
    ["guardian", deployer.address, "is the deployer, which must end with no power"],
  ]) {
    it(`refuses ${address} as ${role}: it ${problem}`, async () => {
      stage.files.goliath[role] = role === "attesters" ? [owner.address, address] : address;
      await expectRefusal(`goliath.json: ${role}: ${address} ${problem}`);
    });
  }

  it("lets one chain's owner run, though it is the other's guardian", async () => {
    stage.files.goliath.owner = stage.files.goliath.treasury;
    stage.files.goliath.guardian = owner.address;
    expect(await stage.deploy("ethereum", { key: owner.privateKey, isDryRun: true })).to.include("This is a dry run");
  });

  it("takes an account of Goliath's that is mostly zeros", async () => {
    stage.files.goliath.treasury = "0x00000000000000000000000000000000004d2a17";
    expect(await stage.deploy("ethereum", { isDryRun: true })).to.include("This is a dry run");
  });

  it("refuses a live record whose contract is not on the chain", async () => {
    const transactionHash = `0x${"ab".repeat(32)}`;
    const BridgeLock = { contract: "BridgeLock", args: [], address: owner.address, transactionHash, blockNumber: 1 };
    const record = { version: 1, chainId: 1, contracts: { BridgeLock }, lastBlock: 1, finished: [] };
    mkdirSync(stage.path(""), { recursive: true });
    writeFileSync(stage.path("ethereum.record.json"), JSON.stringify(record));
    await expectRefusal(`has BridgeLock at ${owner.address}, where ethereum has no code`);

    writeFileSync(stage.path("ethereum.record.json"), JSON.stringify({ ...record, version: 2 }));
    await expectRefusal("ethereum.record.json: version: expected 1");
  });
});
