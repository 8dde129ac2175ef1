import { solidityPackedKeccak256 } from "ethers";

import { faultOf } from "../node-faults";
import type { Rpc } from "../rpc";
import { isSameHash } from "./hash";
import { ProofError } from "./proof-error";
import type { RpcBlock, RpcReceipt } from "./proof-types";

/** Receipts are asked for singly, a few at a time: Goliath caps a batch at 100, and other nodes lower or at none. */
const PARALLEL_REQUESTS = 8;

/** The block that holds a transaction. */
export async function fetchBlockOf(rpc: Rpc, txHash: string): Promise<RpcBlock> {
  const receipt = await rpc<RpcReceipt>("eth_getTransactionReceipt", [txHash]);
  if (!receipt?.blockHash) {
    const message = `The node has no receipt for ${txHash}: it is not mined yet, or belongs to another chain`;
    throw new ProofError(message, "PROOF_NOT_READY", { txHash });
  }
  // By number, because a node will also serve by hash a block that is no longer part of the chain.
  const block = await rpc<RpcBlock>("eth_getBlockByNumber", [receipt.blockNumber, false]);
  if (!block || !isSameHash(block.hash, receipt.blockHash)) throw blockUnsettled(receipt.blockNumber);
  return block;
}

/** The receipts that a block's root covers, in the block's order. */
export async function fetchReceipts(rpc: Rpc, block: RpcBlock): Promise<RpcReceipt[]> {
  const stateSync = polygonStateSyncHash(block);
  const hashes = block.transactions.map((hash) => hash.toLowerCase()).filter((hash) => hash !== stateSync);

  const receipts = new Map<string, RpcReceipt>();
  for (const receipt of await fetchInOneCall(rpc, block)) receipts.set(receipt.transactionHash.toLowerCase(), receipt);

  const missing = hashes.filter((hash) => !receipts.has(hash));
  await forEachInParallel(missing, async (hash) => {
    const receipt = await rpc<RpcReceipt>("eth_getTransactionReceipt", [hash]);
    if (!receipt) throw blockUnsettled(block.number);
    receipts.set(hash, receipt);
  });

  return hashes.map((hash) => {
    const receipt = receipts.get(hash);
    if (!receipt || !isSameHash(receipt.blockHash, block.hash)) throw blockUnsettled(block.number);
    return receipt;
  });
}

/** Empty where the node lacks the method. Nodes agree on no code or status for that, so any refusal counts. */
async function fetchInOneCall(rpc: Rpc, block: RpcBlock): Promise<RpcReceipt[]> {
  try {
    return (await rpc<RpcReceipt[]>("eth_getBlockReceipts", [block.number])) ?? [];
  } catch (error) {
    if (faultOf(error) === "rate-limited") throw error;
    return [];
  }
}

async function forEachInParallel<Item>(items: Item[], action: (item: Item) => Promise<void>): Promise<void> {
  for (let start = 0; start < items.length; start += PARALLEL_REQUESTS) {
    await Promise.all(items.slice(start, start + PARALLEL_REQUESTS).map(action));
  }
}

/** Older Polygon blocks list a made-up transaction under this hash. Their root leaves its receipt out. */
function polygonStateSyncHash(block: RpcBlock): string {
  return solidityPackedKeccak256(["string", "uint64", "bytes32"], ["matic-bor-receipt-", block.number, block.hash]);
}

function blockUnsettled(blockNumber: string): ProofError {
  return new ProofError(
    `Block ${BigInt(blockNumber)} was reorganised while it was read, or the node lacks part of it. Try again`,
    "PROOF_NOT_READY",
  );
}
