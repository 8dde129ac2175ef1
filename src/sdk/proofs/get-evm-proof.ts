import { BridgeError, quote, ValidationError } from "../../amounts/errors";
import type { ChainKind } from "../chains";
import type { Network } from "../deployment";
import { RpcError } from "../errors";
import { checkedChainName, checkedDeployment } from "../network";
import { createRpc } from "../rpc";
import { createBlockProver } from "./block-prover";
import { fetchBlockOf, fetchReceipts } from "./fetch-block";
import { toHash } from "./hash";
import { encodeHeader } from "./header";
import { ProofError } from "./proof-error";
import type { EvmProof } from "./proof-types";

/**
 * Proves that a transaction's log with `topic` is part of its block. Of several such logs it takes the first that the
 * network's bridge emitted, or else the first. It answers only after reproducing the block's hash and receipts root.
 *
 * @example const proof = await getEvmProof(txHash, getInitTransferTopic(), ChainKind.Eth, devnet);
 * @throws ValidationError for a bad argument, and ProofError when there is no proof to give.
 */
export async function getEvmProof(
  txHash: string,
  topic: string,
  chain: ChainKind,
  network: Network,
  customRpcUrl?: string,
): Promise<EvmProof> {
  const hash = toHash(txHash, "transaction hash");
  const topicHash = toHash(topic, "topic");
  const { rpcUrl, bridge } = locate(chain, network, customRpcUrl);

  try {
    const rpc = createRpc(rpcUrl);
    const block = await fetchBlockOf(rpc, hash);
    // First, so that a chain with foreign headers is refused before its receipts are downloaded.
    const headerData = encodeHeader(block);
    const prove = await createBlockProver(block, headerData, await fetchReceipts(rpc, block));
    return await prove(hash, topicHash, bridge);
  } catch (cause) {
    if (cause instanceof RpcError) throw new ProofError(cause.message, "PROOF_FETCH_FAILED", cause.details, { cause });
    if (cause instanceof BridgeError) throw cause;
    const reason = quote(cause instanceof Error ? cause.message : cause);
    throw new ProofError(`Cannot read the node's block or receipts: ${reason}`, "PROOF_FETCH_FAILED", {}, { cause });
  }
}

function locate(chain: ChainKind, network: Network, customRpcUrl?: string): { rpcUrl: string; bridge?: string } {
  const name = checkedChainName(chain);
  const deployment = checkedDeployment(network);
  const rpcUrl = customRpcUrl ?? deployment[name]?.rpc;
  if (rpcUrl === undefined) {
    throw new ValidationError(`This network has no RPC URL for ${name}: pass customRpcUrl`, "UNSUPPORTED_CHAIN");
  }
  return { rpcUrl, bridge: deployment[name]?.bridge };
}
