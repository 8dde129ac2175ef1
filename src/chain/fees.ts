import { max, min } from "../amounts/min-max";
import { readQuantity } from "../sdk/rpc";
import type { NodeAccess, RpcHeader } from "./chain";

/** In RPC units for each unit of gas. */
export interface Fees {
  maxFeePerGas: bigint;
  /** Null for a legacy transaction, whose one price is `maxFeePerGas`. */
  maxPriorityFeePerGas: bigint | null;
}

export interface FeePolicy {
  /** The most that is ever offered. */
  maxFeePerGasRpc?: bigint;
  /** The most of that which is ever a tip. */
  maxTipPerGasRpc?: bigint;
  /** Figures that the operator has chosen, which are offered as they are. */
  chosen?: Partial<Fees>;
}

/** What gas costs now, in RPC units. */
export interface Market {
  /** The node's advice, with the tip. */
  price: bigint;
  /** Null on a chain that has one price. */
  baseFee: bigint | null;
  /** Goliath has no queue to jump, and a higher offer only takes a larger balance. */
  isFixed: boolean;
}

export async function readMarket({ name, rpc }: NodeAccess): Promise<Market> {
  const isFixed = name === "goliath";
  const [price, head] = await Promise.all([
    readQuantity(rpc, "eth_gasPrice"),
    // Goliath reports a base fee of zero.
    isFixed ? null : rpc<RpcHeader>("eth_getBlockByNumber", ["latest", false]),
  ]);
  return { price, baseFee: head?.baseFeePerGas == null ? null : BigInt(head.baseFeePerGas), isFixed };
}

/** A transaction that offers less than this is not mined. */
export function leastFeeOf({ baseFee, price }: Market): bigint {
  return baseFee ?? price;
}

/** Nodes replace a pending transaction only for a tenth more, of both the fee and the tip. */
function barelyRaised(fee: bigint): bigint {
  return fee + fee / 10n + 1n;
}

function raised(fee: bigint): bigint {
  return fee + fee / 4n + 1n;
}

function outbids(offer: Fees, rival: Fees): boolean {
  const tipOf = (fees: Fees): bigint => fees.maxPriorityFeePerGas ?? fees.maxFeePerGas;
  return offer.maxFeePerGas >= barelyRaised(rival.maxFeePerGas) && tipOf(offer) >= barelyRaised(tipOf(rival));
}

/** An offer just under the cap could never be replaced by one at the cap, so it goes there at once. */
function capped(fee: bigint, cap: bigint | undefined): bigint {
  return cap !== undefined && barelyRaised(fee) > cap ? cap : fee;
}

/**
 * The highest tip that may go with a fee. A rising base fee can force a replacement for each doubling that is left under
 * the fee's cap, and the tip keeps room for all of them under its own.
 */
function tipCeiling(fee: bigint, { maxFeePerGasRpc = fee, maxTipPerGasRpc }: FeePolicy): bigint {
  if (maxTipPerGasRpc === undefined) return fee;
  let ceiling = maxTipPerGasRpc;
  for (let next = fee; next < maxFeePerGasRpc; next = 2n * next + 1n) ceiling = ((ceiling - 1n) * 10n) / 11n;
  return min(max(ceiling, 0n), fee);
}

/** The going rate, or more than `rival` if that is higher, within the caps. */
function offerOn(market: Market, policy: FeePolicy, rival?: Fees): Fees {
  const { chosen = {}, maxFeePerGasRpc: cap, maxTipPerGasRpc } = policy;
  const { price, baseFee, isFixed } = market;
  const [rivalFee, rivalTip] = [rival?.maxFeePerGas ?? 0n, rival?.maxPriorityFeePerGas ?? 0n];
  if (baseFee === null) {
    // With one price, all that is over the going rate is a tip.
    const outbid = min(raised(rivalFee), price + (maxTipPerGasRpc ?? raised(rivalFee)));
    const fee = chosen.maxFeePerGas ?? (isFixed ? price : max(price, outbid));
    return { maxFeePerGas: min(fee, cap ?? fee), maxPriorityFeePerGas: null };
  }
  const goingTip = max(price - baseFee, 1n);
  // When the base fee is what keeps a transaction out, a higher tip is no help, and rises only as far as nodes demand.
  const isPricedOut = rival !== undefined && rivalFee < baseFee + rivalTip;
  const [outbidFee, outbidTip] = isPricedOut
    ? [2n * rivalFee + 1n, barelyRaised(rivalTip)]
    : [raised(rivalFee), raised(rivalTip)];
  const maxFeePerGas = capped(chosen.maxFeePerGas ?? max(2n * baseFee + goingTip, outbidFee), cap);
  const tip = chosen.maxPriorityFeePerGas ?? max(goingTip, outbidTip);
  return { maxFeePerGas, maxPriorityFeePerGas: min(tip, tipCeiling(maxFeePerGas, policy)) };
}

/** What a new transaction offers: room for the base fee to double or, if `isThrifty`, to rise for one block. */
export function firstOffer(market: Market, policy: FeePolicy, isThrifty = false): Fees {
  const offer = offerOn(market, policy);
  if (!isThrifty || market.baseFee === null) return offer;
  const tip = offer.maxPriorityFeePerGas ?? 0n;
  return { ...offer, maxFeePerGas: min(market.baseFee + market.baseFee / 8n + tip, offer.maxFeePerGas) };
}

/** An offer that nodes would take in place of `rival`, and that could be mined. Undefined if the caps allow none. */
export function betterOffer(market: Market, policy: FeePolicy, rival: Fees): Fees | undefined {
  const offer = offerOn(market, policy, rival);
  const isBetter = market.isFixed ? offer.maxFeePerGas > rival.maxFeePerGas : outbids(offer, rival);
  return isBetter && offer.maxFeePerGas >= leastFeeOf(market) ? offer : undefined;
}

/** What to offer now, for a sender who waits for the outcome. */
export async function chooseFees(node: NodeAccess, policy: FeePolicy, rival?: Fees): Promise<Fees> {
  return offerOn(await readMarket(node), policy, rival);
}
