// How long a transfer waits before it is signed, by the operator's settings as they are now.
import { normalizeAmount } from "../amounts";
import type { ChainName } from "../sdk/chains";

/** The decimals of the amounts in `finalityAbove`: the most that a listed token has. */
export const THRESHOLD_DECIMALS = 24;

/** The part of a chain's config that decides it. */
interface Patience {
  name: ChainName;
  confirmations: number;
  finalityAbove: ReadonlyMap<string, bigint>;
  holdSeconds: number;
}

/** What a transfer sends, before any fee. */
export interface Sent {
  symbol: string;
  gross: bigint;
  decimals: number;
}

/**
 * Only for estimates. Ethereum finalizes a block within three epochs of 32. A rollup's block is finalized with the block
 * on Ethereum that has its batch, after some twenty minutes.
 */
export function paceOf(chain: ChainName): { secondsPerBlock: number; blocksToFinality: number } {
  if (chain === "ethereum") return { secondsPerBlock: 12, blocksToFinality: 96 };
  return { secondsPerBlock: 2, blocksToFinality: chain === "arbitrum" || chain === "base" ? 600 : 1 };
}

/** Whether a transfer is large enough to wait until its block is finalized, whatever its confirmations. */
export function needsFinality({ finalityAbove }: Patience, { symbol, gross, decimals }: Sent): boolean {
  const threshold = finalityAbove.get(symbol.toUpperCase());
  return threshold !== undefined && normalizeAmount(gross, decimals, THRESHOLD_DECIMALS) > threshold;
}

/** How many blocks a transfer is expected to wait for. */
export function confirmationsFor(config: Patience, sent: Sent): number {
  return Math.max(config.confirmations, needsFinality(config, sent) ? paceOf(config.name).blocksToFinality : 0);
}

/** What a confirmed transfer still waits for. */
export interface Waits {
  /** When the withdrawal delay ends, if its chain has one. */
  holdEndTime: number | null;
  awaitsFinality: boolean;
}

export function waitsOf(
  config: Patience,
  finalizedBlock: number,
  transfer: Sent & { blockNumber: number; blockTime: number },
): Waits {
  return {
    holdEndTime: config.holdSeconds === 0 ? null : transfer.blockTime + config.holdSeconds,
    awaitsFinality: transfer.blockNumber > finalizedBlock && needsFinality(config, transfer),
  };
}
