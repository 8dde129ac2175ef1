import { randomUUID } from "node:crypto";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

import { Contract, getAddress, hexlify, MaxUint256, randomBytes, Wallet } from "ethers";

import { walletProvider } from "../../scripts/harness/wallet-provider";
import { startBridgeChains } from "../../src/devnet/chains";
import { devnetToken } from "../../src/devnet/token.generated";
import { startRelayer } from "../../src/relayer";
import { intentDomain, XCN_WITHDRAW_INTENT_TYPES } from "../../src/sdk/intent";
import { BridgedToken__factory, BridgeLock__factory, BridgeMint__factory } from "../../typechain-types";

export const CONFIRMATIONS = 3;

export const newAddress = () => getAddress(hexlify(randomBytes(20)));

/** Polls until `probe` gives something truthy, and returns that. */
export async function until(what, probe, timeoutMs = 60_000) {
  const deadlineMs = Date.now() + timeoutMs;
  for (;;) {
    const found = await probe();
    if (found) return found;
    if (Date.now() > deadlineMs) throw new Error(`Timed out waiting for ${typeof what === "function" ? what() : what}`);
    await sleep(20);
  }
}

/** One chain, reached in process with unsigned sends, which is quick. */
function sideOf(chain, description) {
  const provider = walletProvider(chain.provider, description.chainId);
  const rpc = (method, ...params) => chain.provider.request({ method, params });
  return {
    provider,
    rpc,
    signer: (key) => provider.getSigner(new Wallet(key).address),
    async mine(blocks = 1) {
      for (let mined = 0; mined < blocks; mined++) await rpc("evm_mine");
    },
    head: async () => Number(await rpc("eth_blockNumber")),
  };
}

/**
 * Both chains with the bridge, and a relayer on request. No block comes unless a test sends a transaction, mines, or
 * waits with `reaches`. Set RELAYER_LOG=info to see the relayer's logs.
 */
export async function createRig(chainOptions = {}) {
  const chains = await startBridgeChains(chainOptions);
  const { deployment, keys, accounts } = chains;
  const directory = mkdtempSync(join(tmpdir(), "relayer-"));
  const [ethereum, goliath] = [
    sideOf(chains.ethereum, deployment.ethereum),
    sideOf(chains.goliath, deployment.goliath),
  ];
  const base = chains.base && sideOf(chains.base, deployment.base);
  const [onEthereum, onGoliath] = [
    await ethereum.signer(accounts[0].privateKey),
    await goliath.signer(accounts[0].privateKey),
  ];

  const rig = {
    chains,
    deployment,
    keys,
    directory,
    submitter: new Wallet(keys.submitter).address,
    ethereum,
    goliath,
    base,
    /** Every chain. */
    sides: [ethereum, goliath, ...(base ? [base] : [])],
    /** The account that the contracts below send from. */
    user: new Wallet(accounts[0].privateKey),
    lock: BridgeLock__factory.connect(deployment.ethereum.bridge, onEthereum),
    mint: BridgeMint__factory.connect(deployment.goliath.bridge, onGoliath),
    usdc: new Contract(deployment.ethereum.tokens.USDC, devnetToken.abi, onEthereum),
    xcn: new Contract(deployment.ethereum.tokens.XCN, devnetToken.abi, onEthereum),
    bridgedUsdc: BridgedToken__factory.connect(deployment.goliath.tokens.USDC, onGoliath),
    bridgedEth: BridgedToken__factory.connect(deployment.goliath.tokens.ETH, onGoliath),
    owner: {
      lock: BridgeLock__factory.connect(deployment.ethereum.bridge, await ethereum.signer(keys.owner)),
      mint: BridgeMint__factory.connect(deployment.goliath.bridge, await goliath.signer(keys.owner)),
    },
    relayer: undefined,

    /** Options for a quick relayer. `chains` is merged chain by chain. */
    options: ({ chains: perChain = {}, ...overrides } = {}) => ({
      deployment,
      database: join(directory, "relayer.sqlite"),
      submitterKey: keys.submitter,
      attesterKey: keys.attester,
      api: { port: 0, rateLimit: false },
      pollIntervalMs: 25,
      retryAfterMs: 25,
      resendAfterMs: 5_000,
      logLevel: process.env.RELAYER_LOG ?? "silent",
      ...overrides,
      chains: {
        ...(deployment.base && { base: { confirmations: 1, holdSeconds: 0 } }),
        ...perChain,
        ethereum: { confirmations: CONFIRMATIONS, ...perChain.ethereum },
        goliath: { holdSeconds: 0, ...perChain.goliath },
      },
    }),

    /** Starts the relayer, after stopping the one that runs. */
    async start(overrides = {}) {
      await rig.stop();
      rig.relayer = await startRelayer(rig.options(overrides));
    },

    async stop() {
      await rig.relayer?.stop();
      rig.relayer = undefined;
    },

    deleteDatabase() {
      for (const suffix of ["", "-wal", "-shm"]) rmSync(join(directory, `relayer.sqlite${suffix}`), { force: true });
    },

    /** A GET of a path under /api/v1, or a POST of `body`. */
    async api(path, body = undefined) {
      const request = body && {
        method: "POST",
        headers: { "content-type": "application/json" },
        body: JSON.stringify(body),
      };
      const response = await fetch(`${rig.relayer.url}/api/v1${path}`, request);
      return { status: response.status, body: await response.json() };
    },

    /** The status of a transaction's transfer, or undefined while it is not indexed. */
    async operation({ hash }) {
      const { status, body } = await rig.api(`/bridge/status?originTxHash=${hash}`);
      return status === 200 ? body : undefined;
    },

    /** Mines both chains until a transaction's transfer has a status, and returns the operation. */
    reaches(transaction, status) {
      let last;
      return until(
        () => `${status}, but the operation is ${last?.status} (${last?.error})`,
        async () => {
          last = await rig.operation(transaction);
          if (last?.status === status) return last;
          await rig.mine();
        },
      );
    },

    /** Waits until the relayer, or an attester, has read both chains up to their heads. */
    caughtUp: (service = rig.relayer) =>
      until("the index to catch up", async () => {
        const { chains: read } = await (await fetch(`${service.url}/health`)).json();
        const isRead = async (side, { lastProcessedBlockHash }) =>
          (await side.rpc("eth_getBlockByNumber", "latest", false)).hash === lastProcessedBlockHash;
        return (await isRead(ethereum, read.ethereum)) && isRead(goliath, read.goliath);
      }),

    mine: () => Promise.all(rig.sides.map((side) => side.mine())),

    async advanceTime(seconds) {
      for (const side of rig.sides) {
        await side.rpc("evm_increaseTime", seconds);
        await side.mine();
      }
    },

    /** The body of a POST to /bridge/xcn-withdraw-intent. */
    async signIntent(fields, signer = rig.user) {
      const intent = {
        senderAddress: signer.address,
        idempotencyKey: randomUUID(),
        deadline: (await goliath.provider.getBlock("latest")).timestamp + 1_800,
        nonce: `${Date.now()}`,
        ...fields,
        amountAtomic: `${fields.amountAtomic}`,
      };
      const signature = await signer.signTypedData(intentDomain(327), XCN_WITHDRAW_INTENT_TYPES, intent);
      return { ...intent, signature };
    },

    /** A plain transfer of XCN to BridgeMint. */
    payXcn: (valueRpc) => onGoliath.sendTransaction({ to: deployment.goliath.bridge, value: valueRpc }),

    async close() {
      await rig.stop();
      await chains.close();
      rmSync(directory, { recursive: true });
    },
  };

  for (const token of [rig.usdc, rig.xcn]) await token.approve(deployment.ethereum.bridge, MaxUint256);
  for (const token of [rig.bridgedUsdc, rig.bridgedEth]) await token.approve(deployment.goliath.bridge, MaxUint256);
  return rig;
}
