import { expect } from "chai";
import { parseEther, Transaction } from "ethers";

import { makeRealistic } from "../../src/devnet/nodes";
import { deployer, startStage } from "./support";

const QUICK = { blockMs: 30, mirrorLagMs: 45, rateLimits: false };

describe("a deployment on Goliath as it is", () => {
  let stage;
  beforeEach(async () => {
    stage = await startStage();
    await makeRealistic(stage.nodes.goliath.chain, QUICK);
  });
  afterEach(() => stage.close());

  const creations = () => stage.gateways.goliath.broadcasts.filter((raw) => Transaction.from(raw).to === null);
  const answering = (method, change) => async (request, forward) => {
    const answer = await forward(request);
    return request.method === method && answer.result ? { result: change(answer.result) } : answer;
  };

  it("records each contract, though its receipt has no contractAddress, and waits out the rate limit", async () => {
    await makeRealistic(stage.nodes.goliath.chain, { ...QUICK, rateLimits: { calls: 10, windowMs: 300 } });
    const receipts = [];
    stage.gateways.goliath.intercept = answering(
      "eth_getTransactionReceipt",
      (receipt) => (receipts.push(receipt), receipt),
    );
    await stage.deploy("ethereum");
    await stage.deploy("goliath", { tags: ["bridge", "xcn"] });

    expect(receipts[0]).to.deep.include({ contractAddress: null, logs: [] });
    const { contracts } = stage.read("goliath.record.json");
    expect(Object.keys(contracts)).to.have.members([
      "BridgeMint",
      "BridgedETH",
      "BridgedUSDC",
      "Vault",
      "XcnReceiver",
      "XcnPayout",
    ]);
    expect(creations()).to.have.length(6);
    expect(await stage.bridge("goliath").reserve()).to.equal(parseEther("1234.5"));
  });

  it("does not create a contract again when the run that sent it was killed before the mirror showed it", async () => {
    await makeRealistic(stage.nodes.goliath.chain, { ...QUICK, mirrorLagMs: 700 });
    stage.gateways.goliath.intercept = () => (creations().length > 0 ? Promise.reject(new Error("cut")) : undefined);
    await expect(stage.deploy("goliath", { tags: ["xcn"] })).to.be.rejectedWith("The node at GOLIATH_RPC_URL failed");
    stage.gateways.goliath.intercept = undefined;
    await stage.deploy("goliath", { tags: ["xcn"] });
    expect(new Set(creations()).size).to.equal(3);
    expect(await stage.providers.goliath.getTransactionCount(deployer.address)).to.equal(5);
  });

  it("never creates a contract again for want of a receipt, even if it is not at the predicted address", async () => {
    stage.gateways.goliath.intercept = ({ method }) =>
      ({ eth_getTransactionReceipt: { result: null }, eth_getCode: { result: "0x" } })[method];
    await expect(stage.deploy("goliath", { patienceMs: 600 })).to.be.rejected;
    await expect(stage.deploy("goliath", { patienceMs: 600 })).to.be.rejectedWith("so the contract may exist");
    expect(creations()).to.have.length(1);
  });

  it("stops, and keeps the transaction pending, when the receipt names an address with no code", async () => {
    stage.gateways.goliath.intercept = answering("eth_getTransactionReceipt", (receipt) => ({
      ...receipt,
      to: deployer.address,
    }));
    for (let run = 0; run < 2; run++) await expect(stage.deploy("goliath")).to.be.rejectedWith("shows no code at");
    expect(creations()).to.have.length(1);
  });
});
