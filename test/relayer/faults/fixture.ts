import { parseEther, parseUnits, Transaction, Wallet } from "ethers";

import { FaultyProxy } from "../../../scripts/harness/faulty-proxy";
import { makeRealistic } from "../../../src/devnet/nodes";
import { ATTESTATION_TYPES, attestationDomain } from "../../../src/sdk/attestation";
import { ChainKind } from "../../../src/sdk/chains";
import { CONFIRMATIONS, createRig, until } from "../rig";

export const DAY = 86_400;

/** Accounts' code: one that reverts, and one that spends all the gas that it is given. */
export const REJECTS = "0x5f5ffd";
export const BURNS_GAS = "0xfe";

export const usdc = (text) => parseUnits(text, 6);

export const refusal = (message, code = -32000) => ({ error: { code, message } });

/** A fault that touches one method alone. */
export const on = (method, fault) => (call, forward) => (call.method === method ? fault(call, forward) : forward());

/** A fault that changes the logs that the node gives. */
export const withLogs = (change) =>
  on("eth_getLogs", async (_call, forward) => ({ result: change((await forward()).result) }));

/** Collects the transactions that a node is sent. `react` may answer in its place. */
export function watchSends(node, react = (_transaction, forward) => forward()) {
  const sent = [];
  node.fault = on("eth_sendRawTransaction", ({ params }, forward) => {
    sent.push(Transaction.from(params[0]));
    return react(sent.at(-1), forward);
  });
  return sent;
}

/** Something to undo: the function that is returned takes the chain back, and then past where it had got to. */
export async function forkPoint(side) {
  const snapshot = await side.rpc("evm_snapshot");
  return async () => {
    const head = await side.head();
    await side.rpc("evm_revert", snapshot);
    // Another time gives even an empty block another hash.
    await side.rpc("evm_increaseTime", 1);
    await side.mine(head + 1 - (await side.head()));
  };
}

function addFaults(rig) {
  const proxies = [];
  const start = rig.start;
  return Object.assign(rig, {
    /** One more endpoint for a chain. */
    async proxy(chain, nodeUrl = rig.deployment[chain].rpc) {
      proxies.push(await FaultyProxy.before(nodeUrl));
      return proxies.at(-1);
    },

    closeProxies: () => Promise.all(proxies.splice(0).map((proxy) => proxy.close())),

    /** Starts the relayer behind `rig.nodes`, unless a chain is given its own `rpc`. */
    start({ chains = {}, ...overrides } = {}) {
      const behind = (name) => ({ rpc: [rig.nodes[name].url], ...chains[name] });
      return start({ ...overrides, chains: { ...chains, ethereum: behind("ethereum"), goliath: behind("goliath") } });
    },

    health: async () => (await rig.api("/health")).body,

    /** Mines both chains until `probe` gives something truthy, and returns that. */
    mineUntil: (what, probe) => until(what, async () => (await probe()) || void (await rig.mine())),

    /** Mines until health has a problem that matches, and returns that. */
    complains: (pattern) =>
      rig.mineUntil(`${pattern}`, async () => (await rig.health()).problems.find((problem) => pattern.test(problem))),

    healthy: () => until("health to be green", async () => (await rig.health()).status === "healthy"),

    /** The sum of a metric over the series whose labels include some text. */
    async metric(name, labels = "") {
      const lines = (await (await fetch(`${rig.relayer.url}/metrics`)).text()).split("\n");
      const series = lines.filter((line) => line.startsWith(`goliath_bridge_${name}`) && line.includes(labels));
      return series.reduce((sum, line) => sum + Number(line.split(" ").at(-1)), 0);
    },

    /** Gives the relayer every chance to act: enough blocks to confirm anything twice, each of them read. */
    async idle() {
      for (let block = 0; block < 2 * CONFIRMATIONS; block++) {
        await rig.mine();
        await rig.caughtUp();
      }
    },

    /** Waits until one of the relayer's loops has failed a few more times. */
    async keepsFailing(loop) {
      const before = await rig.metric("loop_failures_total", loop);
      await until(`${loop} to fail`, async () => (await rig.metric("loop_failures_total", loop)) >= before + 3);
    },

    /** The nonce that a route's next transfer will get. */
    nextNonce: async (bridge, chain, token) => (await bridge.routes(chain, token)).nextNonce,

    /** What a thief with the attester's key would sign. */
    forge: (chain, type, value) =>
      new Wallet(rig.keys.attester).signTypedData(
        attestationDomain(rig.deployment[chain]),
        ATTESTATION_TYPES[type],
        value,
      ),

    /** Has a bridge take a payout that no relayer asked for. */
    async forgePayout(chain, payout) {
      const [bridge, originChain] = chain === "ethereum" ? [rig.lock, ChainKind.Goliath] : [rig.mint, ChainKind.Eth];
      const signature = await rig.forge(chain, "PayoutBatch", { originChain, payouts: [payout] });
      return bridge.finTransferBatch(signature, originChain, [payout]);
    },

    async voidHold(bridge, originChain, nonce) {
      await bridge.pause(false, true);
      await bridge.voidHold(originChain, nonce);
      await bridge.unpause(false, true);
    },

    sentBy: (side) => side.provider.getTransactionCount(rig.submitter),
  });
}

/**
 * Gives each test of a suite the same chains, on which the user has bridged 10 ETH, 100,000 USDC and 900,000 XCN, with
 * no database, no relayer running, and a well-behaved proxy for each chain in `rig.nodes`.
 */
export function useFaultRig(receive, chainOptions = {}) {
  let [rig, snapshots] = [];
  before(async () => {
    rig = await createRig(chainOptions);
    const { lock, user } = rig;
    await lock.depositNative(user.address, { value: parseEther("10") });
    await lock.deposit(rig.usdc, usdc("100000"), user.address);
    const last = await lock.deposit(rig.xcn, parseEther("900000"), user.address);
    await rig.start();
    await rig.reaches(last, "COMPLETED");
    await rig.stop();
    receive(addFaults(rig));
  });
  beforeEach(async () => {
    rig.deleteDatabase();
    snapshots = await Promise.all(rig.sides.map((side) => side.rpc("evm_snapshot")));
    rig.nodes = { ethereum: await rig.proxy("ethereum"), goliath: await rig.proxy("goliath") };
  });
  afterEach(async () => {
    await rig.stop();
    await rig.closeProxies();
    await makeRealistic(rig.chains.goliath, false);
    await Promise.all(rig.sides.map((side, index) => side.rpc("evm_revert", snapshots[index])));
  });
  after(() => rig.close());
}
