import { max } from "../amounts/min-max";
import { ChainKind } from "./chains";
import { readQuantity, type Rpc } from "./rpc";

/** In RPC units for each unit of gas. */
export interface GasPrice {
  /** What a transaction pays now. */
  currentRpc: bigint;
  /** What it offers, which its sender must be able to pay: enough for the base fee to double. */
  offerRpc: bigint;
  /** Undefined where a transaction has one price. */
  tipRpc?: bigint;
}

export async function readGasPrice(rpc: Rpc, chain: ChainKind): Promise<GasPrice> {
  const [currentRpc, head] = await Promise.all([
    readQuantity(rpc, "eth_gasPrice"),
    // Goliath fixes the price, and reports a base fee of zero.
    chain === ChainKind.Goliath ? null : rpc<{ baseFeePerGas?: string }>("eth_getBlockByNumber", ["latest", false]),
  ]);
  if (head?.baseFeePerGas == null) return { currentRpc, offerRpc: currentRpc };
  const baseFeeRpc = BigInt(head.baseFeePerGas);
  const tipRpc = max(currentRpc - baseFeeRpc, 1n);
  return { currentRpc, offerRpc: 2n * baseFeeRpc + tipRpc, tipRpc };
}
