import type { ChainNode } from "./node";

/** In RPC units for each unit of gas. */
export interface Fees {
  maxFeePerGas: bigint;
  maxPriorityFeePerGas: bigint;
}

/** What the node suggests, unless the operator has chosen. */
export async function currentFees({ network, provider }: ChainNode, chosen: Partial<Fees>): Promise<Fees> {
  // Goliath charges its fixed price whatever is offered, so an offer needs no headroom and cannot jump a queue.
  const { gasPrice, ...suggested } = await provider.getFeeData();
  const market = network.side === "goliath" ? undefined : suggested;
  const maxFeePerGas = chosen.maxFeePerGas ?? market?.maxFeePerGas ?? gasPrice ?? 0n;
  const tip = chosen.maxPriorityFeePerGas ?? market?.maxPriorityFeePerGas ?? maxFeePerGas;
  return { maxFeePerGas, maxPriorityFeePerGas: tip < maxFeePerGas ? tip : maxFeePerGas };
}

/** Nodes replace a waiting transaction only for 10% more on both figures. */
export function outbid(fees: Fees, rival: Fees): Fees {
  const above = (own: bigint, other: bigint): bigint => {
    const needed = other + other / 8n + 1n;
    return own > needed ? own : needed;
  };
  return {
    maxFeePerGas: above(fees.maxFeePerGas, rival.maxFeePerGas),
    maxPriorityFeePerGas: above(fees.maxPriorityFeePerGas, rival.maxPriorityFeePerGas),
  };
}

/** An estimate holds for the state that it was made on. A fifth more also stays within Goliath's possible 80% charge. */
export function withMargin(gas: bigint): bigint {
  return gas + gas / 5n;
}
