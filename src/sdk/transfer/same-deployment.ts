// The devnet has mainnet's chain ids and addresses, so only a block's hash shows which of them a node belongs to.
import { toQuantity } from "ethers";

import { isSameAddress } from "../../amounts";
import type { ApiClient } from "../api/create-api-client";
import { retrying } from "../api/retry";
import type { ChainHealth, Health } from "../api-types";
import { checkChainId, type Connection } from "../connection";
import { PUBLIC_MAINNET } from "../deployment";
import { printable, TransferError } from "../errors";
import { isLoopback } from "../http";
import type { NetworkChain } from "../network";
import { readQuantity, type Rpc } from "../rpc";
import { chainsOf, type Lane } from "../validation/order";
import { backoffMs, sleep } from "../waiting";
import { askIfKnown, numberIn } from "../wallets/answers";

/** About three seconds in all, for a node to catch up, or for both sides to settle after a reorg. */
const RETRIES = 5;

/** The public server gives only its height. A node of its chain is this near, and a devnet millions of blocks off. */
const MAX_BLOCKS_APART = 1_000;

/** What is wrong for now, or undefined. What cannot pass is thrown. */
type Doubt = TransferError | undefined;

/** Checks that the API is relaying, and that it follows the same chains and bridges as the nodes. */
export async function checkApi(connection: Connection, api: ApiClient, lane: Lane, signal: AbortSignal): Promise<void> {
  const chains = chainsOf(lane);
  await Promise.all(chains.map((chain) => checkChainId(connection.rpc(chain), chain)));
  await untilSettled(signal, async () => {
    const health = await retrying(() => api.getHealth({ signal }), RETRIES, signal);
    if (health.status !== "healthy") return unhealthy(health);
    const doubts = await Promise.all(
      chains.map((chain) => compareWithApi(connection, chain, health.chains[chain.name])),
    );
    return doubts.find(Boolean);
  });
}

/**
 * Checks that a wallet sends to the chain that the network's node serves: one left on mainnet would spend real funds.
 * An embedded wallet may serve no reads. Its chain id must then do, unless the network is a copy of a public chain.
 */
export async function checkWalletNode(
  connection: Connection,
  chain: NetworkChain,
  walletRpc: Rpc,
  signal: AbortSignal,
): Promise<void> {
  const rpc = connection.rpc(chain);
  await untilSettled(signal, async () => {
    const walletHeight = numberIn(await askIfKnown(walletRpc, "eth_blockNumber", []));
    if (walletHeight === undefined) return cannotCompare(connection, chain);
    const height = Math.min(walletHeight, await heightOf(rpc));
    const [seen, expected] = await Promise.all([
      askIfKnown<{ hash?: string }>(walletRpc, "eth_getBlockByNumber", [toQuantity(height), false]),
      hashAt(rpc, height),
    ]);
    if (!seen?.hash) return cannotCompare(connection, chain);
    if (seen.hash.toLowerCase() === expected) return undefined;
    return mismatch(`The wallet's node and the RPC URL for ${chain.name} disagree on block ${height}`);
  });
}

function cannotCompare(connection: Connection, chain: NetworkChain): Doubt {
  const isLocal = isLoopback(connection.rpcUrl(chain));
  const borrowsAddress = [PUBLIC_MAINNET.ethereum, PUBLIC_MAINNET.goliath].some(
    ({ bridge }) => bridge === chain.bridge,
  );
  if (!isLocal && (connection.isPublic || !borrowsAddress)) return undefined;
  const message =
    `The wallet serves no blocks, so it may send to the real chain ${chain.chainId} and not to this copy of ` +
    `${chain.name}. Give it the same RPC URL as the network has, and then pass trustWalletNode: true`;
  return new TransferError(message, "DEPLOYMENT_MISMATCH");
}

async function untilSettled(signal: AbortSignal, check: () => Promise<Doubt>): Promise<void> {
  for (let attempt = 0; ; attempt++) {
    const doubt = await check();
    if (!doubt) return;
    if (attempt === RETRIES) throw doubt;
    await sleep(backoffMs(attempt), signal);
  }
}

async function compareWithApi(connection: Connection, chain: NetworkChain, health?: ChainHealth): Promise<Doubt> {
  const { name, chainId, bridge } = chain;
  const rpc = connection.rpc(chain);
  if (!health) throw mismatch(`The API does not serve ${name}`);

  if (health.bridge === undefined) {
    if (!connection.isPublic) throw mismatch("The API names no bridge, so it is not this deployment's relayer");
    const height = await heightOf(rpc);
    if (Math.abs(height - health.lastBlock) <= MAX_BLOCKS_APART) return undefined;
    throw mismatch(`On ${name} the API is at block ${Number(health.lastBlock)}, and the RPC URL at ${height}`);
  }
  if (health.chainId !== chainId || !isSameAddress(health.bridge, bridge)) {
    throw mismatch(
      printable(`The API serves ${health.bridge} on chain ${health.chainId}, not ${bridge} on ${chainId}`),
    );
  }
  const { lastProcessedBlock, lastProcessedBlockHash } = health;
  if (!lastProcessedBlockHash) return new TransferError(`The relayer has not read ${name} yet`, "BRIDGE_UNHEALTHY");
  if ((await hashAt(rpc, lastProcessedBlock)) === lastProcessedBlockHash.toLowerCase()) return undefined;
  return mismatch(`The API and the RPC URL for ${name} disagree on block ${lastProcessedBlock}`);
}

async function heightOf(rpc: Rpc): Promise<number> {
  return Number(await readQuantity(rpc, "eth_blockNumber"));
}

async function hashAt(rpc: Rpc, height: number): Promise<string | undefined> {
  return (await rpc<{ hash?: string }>("eth_getBlockByNumber", [toQuantity(height), false]))?.hash?.toLowerCase();
}

function mismatch(finding: string): TransferError {
  return new TransferError(`${finding}. Point them all at one deployment`, "DEPLOYMENT_MISMATCH");
}

function unhealthy({ problems = [] }: Health): TransferError {
  const reason = problems.length > 0 ? `: ${printable(problems.join("; "))}` : "";
  return new TransferError(`The bridge's API is unhealthy, so nothing was sent${reason}`, "BRIDGE_UNHEALTHY");
}
