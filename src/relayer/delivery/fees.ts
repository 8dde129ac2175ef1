import { max, min } from "../../amounts/min-max";
import type { Chain } from "../../chain/chain";
import type { Submission } from "../store/schema";

export type Fees = Pick<Submission, "maxFeePerGas" | "maxPriorityFeePerGas">;

async function marketFees(chain: Chain): Promise<Fees> {
  const [{ baseFeePerGas }, price] = await Promise.all([
    chain.header("latest"),
    chain.rpc.call<string>("eth_gasPrice", []),
  ]);
  // Goliath fixes the price, and reports a base fee of zero.
  if (chain.name === "goliath" || baseFeePerGas === undefined) {
    return { maxFeePerGas: BigInt(price), maxPriorityFeePerGas: null };
  }
  const tip = max(BigInt(price) - baseFeePerGas, 1n);
  return { maxFeePerGas: 2n * baseFeePerGas + tip, maxPriorityFeePerGas: tip };
}

/** Nodes replace a pending transaction only for a tenth more. */
function raised(fee: bigint | null | undefined): bigint {
  return fee == null ? 0n : fee + fee / 4n + 1n;
}

/** What to offer: the going rate, or a quarter more than `previous` if that is higher, and never above the cap. */
export async function chooseFees(chain: Chain, previous?: Fees): Promise<Fees> {
  const market = await marketFees(chain);
  const maxFeePerGas = min(max(market.maxFeePerGas, raised(previous?.maxFeePerGas)), chain.config.maxFeePerGasRpc);
  if (market.maxPriorityFeePerGas === null) return { maxFeePerGas, maxPriorityFeePerGas: null };
  const tip = max(market.maxPriorityFeePerGas, raised(previous?.maxPriorityFeePerGas));
  return { maxFeePerGas, maxPriorityFeePerGas: min(tip, maxFeePerGas) };
}
