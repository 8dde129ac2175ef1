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
  /** Figures that the operator has chosen, which are offered as they are. */
  chosen?: Partial<Fees>;
}

async function marketFees({ name, rpc }: NodeAccess): Promise<Fees> {
  const [price, head] = await Promise.all([
    readQuantity(rpc, "eth_gasPrice"),
    // Goliath fixes the price, and reports a base fee of zero.
    name === "goliath" ? null : rpc<RpcHeader>("eth_getBlockByNumber", ["latest", false]),
  ]);
  if (head?.baseFeePerGas == null) return { maxFeePerGas: price, maxPriorityFeePerGas: null };
  const baseFee = BigInt(head.baseFeePerGas);
  const tip = max(price - baseFee, 1n);
  return { maxFeePerGas: 2n * baseFee + tip, maxPriorityFeePerGas: tip };
}

/** Nodes replace a pending transaction only for a tenth more. */
function raised(fee: bigint | null | undefined): bigint {
  return fee == null ? 0n : fee + fee / 4n + 1n;
}

/** What to offer: the going rate, or a quarter more than `rival` if that is higher, and never above the cap. */
export async function chooseFees(node: NodeAccess, policy: FeePolicy, rival?: Fees): Promise<Fees> {
  const { chosen = {}, maxFeePerGasRpc: cap } = policy;
  const market = await marketFees(node);
  // Goliath has no queue to jump, and a higher offer only takes a larger balance.
  const outbid = node.name === "goliath" ? undefined : rival;
  const offer = chosen.maxFeePerGas ?? max(market.maxFeePerGas, raised(outbid?.maxFeePerGas));
  const maxFeePerGas = min(offer, cap ?? offer);
  if (market.maxPriorityFeePerGas === null) return { maxFeePerGas, maxPriorityFeePerGas: null };
  const tip = chosen.maxPriorityFeePerGas ?? max(market.maxPriorityFeePerGas, raised(outbid?.maxPriorityFeePerGas));
  return { maxFeePerGas, maxPriorityFeePerGas: min(tip, maxFeePerGas) };
}
