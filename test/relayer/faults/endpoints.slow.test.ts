import { expect } from "chai";
import { id, toQuantity } from "ethers";

import { newAddress, until } from "../rig";
import { on, refusal, usdc, useFaultRig } from "./fixture";

/** A node on which every block after one has another hash. */
const forkedAfter = (block) => async (call, forward) => {
  const answer = await forward();
  const forked = (number, hash) => (Number(number) > block ? id(hash) : hash);
  const { result } = answer;
  if (call.method === "eth_getBlockByNumber" && result) result.hash = forked(result.number, result.hash);
  if (call.method === "eth_getLogs") for (const log of result) log.blockHash = forked(log.blockNumber, log.blockHash);
  return answer;
};

/** A node that has stopped syncing at a block. */
const stuckAt = (block) =>
  on("eth_getBlockByNumber", ({ method, params: [tag] }, forward) =>
    Number(tag) > block
      ? { result: null }
      : forward({ method, params: [tag === "latest" ? toQuantity(block) : tag, false] }),
  );

describe("relayer: endpoints", () => {
  let rig;
  useFaultRig((made) => (rig = made));

  const startWith = (endpoints, overrides = {}) =>
    rig.start({ ...overrides, chains: { ethereum: { rpc: endpoints.map(({ url }) => url) } } });

  async function expectPaid() {
    const recipient = newAddress();
    await rig.reaches(await rig.lock.deposit(rig.usdc, 5n, recipient), "COMPLETED");
    expect(await rig.bridgedUsdc.balanceOf(recipient)).to.equal(5n);
    expect(await rig.metric("lane_halted")).to.equal(0);
  }

  for (const chain of ["ethereum", "goliath"]) {
    it(`makes operations wait while ${chain}'s node is down, says so, and then finishes them`, async () => {
      const recipient = newAddress();
      await rig.start({ rpcTimeoutMs: 500 });
      await rig.caughtUp();
      rig.nodes[chain].fault = () => "hang up";
      const deposit = await rig.lock.deposit(rig.usdc, 5n, recipient);
      const burn = await rig.mint.burn(rig.bridgedUsdc, usdc("4000"), recipient, 1);
      await rig.complains(new RegExp(`^${chain} has not been read lately`));
      await rig.reaches(chain === "ethereum" ? burn : deposit, "AWAITING_RELAY");

      rig.nodes[chain].fault = undefined;
      await rig.reaches(deposit, "COMPLETED");
      await rig.reaches(burn, "COMPLETED");
      expect(await rig.bridgedUsdc.balanceOf(recipient)).to.equal(5n);
      expect(await rig.usdc.balanceOf(recipient)).to.equal(usdc("3990"));
      await rig.healthy();
    });
  }

  const FAILURES = {
    "says nothing": "silence",
    "hangs up": "hang up",
    "sends an error page": "bad gateway",
    "is rate-limited": refusal("daily request count exceeded", -32005),
    "sends neither a result nor an error": {},
  };
  for (const [behaviour, reaction] of Object.entries(FAILURES)) {
    it(`fails over from an endpoint that ${behaviour}`, async () => {
      await startWith([rig.nodes.ethereum, await rig.proxy("ethereum")], { rpcTimeoutMs: 1_000 });
      await rig.caughtUp();
      rig.nodes.ethereum.fault = () => reaction;
      await expectPaid();
    });
  }

  it("leaves an endpoint that answers but has stopped syncing", async () => {
    rig.nodes.ethereum.fault = stuckAt(await rig.ethereum.head());
    await startWith([rig.nodes.ethereum, await rig.proxy("ethereum")]);
    await expectPaid();
  });

  it("does not lower the count of confirmations for a stale node", async () => {
    await rig.start({ chains: { ethereum: { confirmations: 12 } } });
    const deposit = await rig.lock.deposit(rig.usdc, 5n, newAddress());
    await rig.ethereum.mine(4);
    await rig.caughtUp();

    // First with the deposit in its latest block, and then without it.
    for (const behind of [4, 5]) {
      rig.nodes.ethereum.fault = stuckAt((await rig.ethereum.head()) - behind);
      await rig.keepsFailing("index ethereum");
      expect(await rig.operation(deposit)).to.include({ status: "CONFIRMING", originConfirmations: 5 });
    }
  });

  it("leaves an endpoint that has lost a final block which another still has, and stops nothing", async () => {
    const forkBlock = await rig.ethereum.head();
    await startWith([rig.nodes.ethereum, await rig.proxy("ethereum")]);
    await rig.idle();
    rig.nodes.ethereum.fault = forkedAfter(forkBlock);
    await expectPaid();
  });

  it("pays nothing while two endpoints disagree about new blocks", async () => {
    const recipient = newAddress();
    await startWith([rig.nodes.ethereum, await rig.proxy("ethereum")]);
    await rig.caughtUp();
    rig.nodes.ethereum.fault = forkedAfter(await rig.ethereum.head());
    const deposit = await rig.lock.deposit(rig.usdc, 5n, recipient);
    await rig.ethereum.mine(5);
    await rig.keepsFailing("index ethereum");
    expect(await rig.bridgedUsdc.balanceOf(recipient)).to.equal(0n);

    rig.nodes.ethereum.fault = undefined;
    await rig.reaches(deposit, "COMPLETED");
    expect(await rig.metric("lane_halted")).to.equal(0);
  });

  it("follows the two endpoints of three that agree", async () => {
    await startWith([rig.nodes.ethereum, await rig.proxy("ethereum"), await rig.proxy("ethereum")]);
    await rig.caughtUp();
    rig.nodes.ethereum.fault = forkedAfter(await rig.ethereum.head());
    await expectPaid();
    await rig.caughtUp();
  });

  it("refuses to start with an endpoint on the wrong chain", async () => {
    await expect(startWith([rig.nodes.ethereum, rig.nodes.goliath])).to.be.rejectedWith(
      "ethereum endpoint 2 is on chain 327, but should be on 1",
    );
  });

  it("asks nothing but its chain id of an endpoint that was down at start-up, and comes up on the wrong chain", async () => {
    const wrong = await rig.proxy("goliath");
    wrong.fault = () => "hang up";
    await startWith([wrong, rig.nodes.ethereum]);
    wrong.fault = undefined;
    await expectPaid();
    expect(["eth_getBlockByNumber", "eth_getLogs", "eth_call"].map((method) => wrong.count(method))).to.eql([0, 0, 0]);
  });

  it("checks the pairing of a bridge whose node was down at start-up, before it delivers anything", async () => {
    const { prefix } = await rig.mint.chains(0);
    await rig.owner.mint.setChain(0, 1, newAddress(), prefix);
    rig.nodes.goliath.fault = () => "hang up";
    await rig.start();
    const deposit = await rig.lock.deposit(rig.usdc, 5n, newAddress());
    await rig.reaches(deposit, "AWAITING_RELAY");

    rig.nodes.goliath.fault = undefined;
    await until("the node to be asked", () => rig.nodes.goliath.count("eth_call") > 0);
    await rig.keepsFailing("index goliath");
    expect((await rig.operation(deposit)).status).to.equal("AWAITING_RELAY");

    await rig.owner.mint.setChain(0, 1, rig.lock, prefix);
    await rig.reaches(deposit, "COMPLETED");
  });
});
