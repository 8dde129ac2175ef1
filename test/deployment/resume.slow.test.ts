import { writeFileSync } from "node:fs";

import { expect } from "chai";
import { getCreateAddress, parseEther, Transaction } from "ethers";

import { readRoutes } from "../../src/sdk/bridge-contract";
import { deployer, FOUR_RUNS, lastLine, owner, startStage } from "./support";

const CUT = /The node at \w+ failed/;
const isBroadcast = (request) => request.method === "eth_sendRawTransaction";

describe("an interrupted deployment", () => {
  let stage;
  beforeEach(async () => (stage = await startStage()));
  afterEach(() => stage.close());

  /** Cuts the run off at the first broadcast that matches, and resolves to that request. */
  async function interrupt(side, { isDelivered, matches = () => true }) {
    let last;
    stage.gateways[side].intercept = async (request, forward) => {
      if (!last && !(isBroadcast(request) && matches(Transaction.from(request.params[0])))) return forward(request);
      if (!last && isDelivered) await forward(request);
      last ??= request;
      throw new Error("cut");
    };
    const error = await stage.deploy(side).then(undefined, (failure) => failure);
    stage.gateways[side].intercept = undefined;
    if (last) expect(error.message).to.match(CUT);
    else expect(error).to.be.a("string");
    return last;
  }

  const deliver = (side, request) => stage.providers[side].send(request.method, request.params);
  const isFunding = ({ value }) => value > 0n;

  it("is finished, with no transaction sent twice, when every single run dies after one broadcast", async () => {
    for (const side of FOUR_RUNS) {
      while (await interrupt(side, { isDelivered: true }));
    }
    // Ethereum: the bridge, setChain, four calls for each of three routes, and the offer of ownership. Goliath has two
    // tokens and the reserve as well, and for each route fees and a second opening.
    expect([await stage.nonce("ethereum"), await stage.nonce("goliath")]).to.deep.equal([15, 24]);
    expect(await stage.bridge("goliath").reserve()).to.equal(parseEther("1234.5"));
    for (const side of ["ethereum", "goliath"]) {
      expect((await readRoutes(stage.bridge(side))).filter((route) => route.isOutboundOpen)).to.have.length(3);
      expect(await stage.bridge(side).pendingOwner()).to.equal(owner.address);
    }
  });

  it("sends a creation that was written down but never reached the node", async () => {
    await interrupt("ethereum", { isDelivered: false });
    await stage.deploy("ethereum");
    expect(await stage.nonce("ethereum")).to.equal(1);
    expect(stage.bridge("ethereum").target).to.equal(getCreateAddress({ from: deployer.address, nonce: 0 }));
  });

  it("funds once when the dead run's funding is mined just as the next run sends another amount", async () => {
    await stage.deploy("ethereum");
    const late = await interrupt("goliath", { isDelivered: false, matches: isFunding });
    stage.files.goliath.reserve = "1000";
    stage.gateways.goliath.intercept = async (request, forward) => {
      if (!isBroadcast(request)) return forward(request);
      stage.gateways.goliath.intercept = undefined;
      await deliver("goliath", late);
      return forward(request);
    };
    expect(lastLine(await stage.deploy("goliath"))).to.equal("Next: npx hardhat deploy --network ethereum");
    expect(await stage.bridge("goliath").reserve()).to.equal(parseEther("1234.5"));
  });

  it("outbids its own transaction that is stuck in the pool", async () => {
    await stage.providers.ethereum.send("evm_setAutomine", [false]);
    await expect(stage.deploy("ethereum", { patienceMs: 0 })).to.be.rejectedWith("is not mined yet");
    stage.gateways.ethereum.intercept = async (request, forward) => {
      const answer = await forward(request);
      if (isBroadcast(request)) await stage.providers.ethereum.send("evm_mine", []);
      return answer;
    };
    await stage.deploy("ethereum");

    const [first, second] = stage.gateways.ethereum.broadcasts.map((raw) => Transaction.from(raw));
    expect(second.nonce).to.equal(first.nonce);
    expect(stage.read("ethereum.record.json").contracts.BridgeLock.transactionHash).to.equal(second.hash);
    expect(await stage.nonce("ethereum")).to.equal(1);
  });

  it("goes on when the key was used elsewhere in between", async () => {
    await interrupt("ethereum", { isDelivered: false });
    await deployer.connect(stage.providers.ethereum).sendTransaction({ to: owner.address });
    expect(await stage.deploy("ethereum", { patienceMs: 0 })).to.include("Another transaction took nonce 0");
    expect(stage.bridge("ethereum").target).to.equal(getCreateAddress({ from: deployer.address, nonce: 1 }));
  });

  it("does not deploy again when the node has the contract but not its receipt", async () => {
    await interrupt("ethereum", { isDelivered: true });
    stage.gateways.ethereum.intercept = ({ method }) =>
      method === "eth_getTransactionReceipt" ? { result: null } : undefined;
    await expect(stage.deploy("ethereum", { patienceMs: 0 })).to.be.rejectedWith("the node has no receipt");
    expect(await stage.nonce("ethereum")).to.equal(1);
  });

  it("refuses another key while the first one's transaction may still be mined", async () => {
    await interrupt("ethereum", { isDelivered: false });
    await expect(stage.deploy("ethereum", { key: owner.privateKey })).to.be.rejectedWith("may still be mined");
  });

  it("passes on a node's reason for refusing a transaction, and recovers", async () => {
    await expect(stage.deploy("goliath", { fees: { maxFeePerGas: 1n } })).to.be.rejectedWith(
      "Deploy BridgeMint: the node did not take it: Gas price 1 is below the network's",
    );
    await stage.deploy("goliath");
    expect(await stage.nonce("goliath")).to.equal(3);
  });

  it("records no contract for a creation that was mined and failed", async () => {
    stage.gateways.ethereum.intercept = ({ method }) =>
      method === "eth_estimateGas" ? { result: "0x100000" } : undefined;
    await expect(stage.deploy("ethereum")).to.be.rejectedWith(/Deploy BridgeLock: 0x\w+ reverted/);
    expect(stage.read("ethereum.record.json").contracts).to.be.empty;
    stage.gateways.ethereum.intercept = undefined;
    await stage.deploy("ethereum");
    expect(await stage.bridge("ethereum").owner()).to.equal(deployer.address);
  });

  it("does not start while another process holds the records", async () => {
    await stage.deploy("ethereum");
    writeFileSync(stage.path("mainnet.lock"), String(process.ppid));
    await expect(stage.deploy("goliath")).to.be.rejectedWith(`Process ${process.ppid} is deploying already`);
  });
});
