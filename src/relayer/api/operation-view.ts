import { getAddress, ZeroAddress } from "ethers";

import { formatAmount, normalizeAmount } from "../../amounts";
import { confirmationsFor } from "../../chain/finality";
import type { Topology } from "../../chain/topology";
import type * as Api from "../../sdk/api-types";
import type { ChainName } from "../../sdk/chains";
import { type Operation, operationIdOf } from "../model";
import type { Cursor } from "../store/schema";
import { secondsToArrive } from "./arrival-time";
import { directionOf } from "./directions";

const UNDER_WAY: Api.OperationStatus[] = ["CONFIRMING", "AWAITING_RELAY", "PROCESSING_DESTINATION"];

function iso(seconds: number): string {
  return new Date(seconds * 1000).toISOString();
}

/** The relayer's own times are kept between the chains' times, which they pass after an outage or a reindex. */
function timestampsOf(operation: Operation): Api.Operation["timestamps"] {
  const { blockTime, finalizedAtMs, submittedAtMs, completedTime } = operation;
  const end = completedTime === null ? Infinity : Math.max(completedTime, blockTime);
  const between = (earliest: number, atMs: number | null): number =>
    Math.min(Math.max((atMs ?? Infinity) / 1000, earliest), end);
  const finalized = between(blockTime, finalizedAtMs);
  const submitted = between(finalized, submittedAtMs);
  const [finalizedAt = null, destinationSubmittedAt = null, completedAt = null] = [finalized, submitted, end].map(
    (time) => (time === Infinity ? null : iso(time)),
  );
  return { depositedAt: iso(blockTime), finalizedAt, destinationSubmittedAt, completedAt };
}

function estimateOf(topology: Topology, operation: Operation): string | null {
  const { status, blockTime, origin, destination, finalChain } = operation;
  if (!UNDER_WAY.includes(status)) return null;
  const arrival = blockTime + secondsToArrive(topology, { origin, destination: finalChain ?? destination }, operation);
  return iso(Math.max(arrival, Math.ceil(Date.now() / 1000)));
}

/** An operation as the API shows it: from its sender to its recipient, whether it has one leg or two. */
export function viewOf(
  topology: Topology,
  cursors: ReadonlyMap<ChainName, Cursor>,
  operation: Operation,
  releaseTime?: number,
): Api.Operation {
  const { origin, symbol, gross, fee, decimals, sender, recipient, destinationTxHash, finalChain } = operation;
  const destination = finalChain ?? operation.destination;
  const destinationToken = operation.finalToken ?? operation.destinationToken;
  const destinationDecimals = operation.finalDecimals ?? operation.destinationDecimals;
  const output = finalChain ? normalizeAmount(gross - fee, decimals, destinationDecimals) : operation.output;
  const { config } = topology.get(origin);
  const confirmations = confirmationsFor(config, operation);
  // Finality takes no fixed number of blocks, so the count is complete only once the wait is over.
  const isConfirmed = operation.isFinal && !operation.awaitsFinality;
  const destinationChainId = topology.get(destination).config.chainId;
  const depth = (cursors.get(origin)?.headBlock ?? 0) - operation.blockNumber + 1;
  const timestamps = timestampsOf(operation);
  const outputFormatted = formatAmount(output, destinationDecimals);
  const tokenIsNative = destinationToken === ZeroAddress;

  return {
    operationId: operationIdOf(operation.transferId),
    direction: directionOf({ origin, destination }),
    status: operation.status,
    token: symbol,
    amount: `${gross}`,
    amountFormatted: formatAmount(gross, decimals),
    fee: fee === 0n ? null : { amount: `${fee}`, formatted: formatAmount(fee, decimals), bps: operation.feeBps },
    outputAmount: `${output}`,
    outputAmountFormatted: outputFormatted,
    sender: getAddress(sender),
    recipient: recipient && getAddress(recipient),
    originChainId: config.chainId,
    destinationChainId,
    originTxHash: operation.txHash,
    destinationTxHash,
    originConfirmations: isConfirmed ? confirmations : Math.min(Math.max(depth, 1), confirmations - 1),
    requiredConfirmations: confirmations,
    timestamps,
    estimatedCompletionTime: estimateOf(topology, operation),
    holdUntil: operation.holdEndTime === null ? null : iso(operation.holdEndTime),
    error: operation.reason,
    isSameWallet: sender === recipient,
    settlement:
      timestamps.completedAt === null || destinationTxHash === null
        ? null
        : {
            chainId: destinationChainId,
            chainName: destination,
            tokenSymbol: symbol,
            tokenAddress: tokenIsNative ? null : getAddress(destinationToken),
            tokenIsNative,
            amountAtomic: `${output}`,
            amountFormatted: outputFormatted,
            txHash: destinationTxHash,
            completedAt: timestamps.completedAt,
          },
    transferId: operation.transferId,
    originNonce: `${operation.nonce}`,
    originLogIndex: operation.logIndex,
    ...(releaseTime !== undefined && { releaseAt: iso(releaseTime) }),
    ...(finalChain && { via: { chainId: topology.get("ethereum").config.chainId, txHash: operation.forwardTxHash } }),
  };
}
