// Ignition takes a chain whose base fee is zero for one where gas is free, and offers nothing. Goliath refuses that.
import { GOLIATH_CHAIN_IDS } from "../amounts/goliath-facts";
import { isObject, type Rpc } from "../simulator/json-rpc";

/** Whether a request is an unsigned transaction with Ignition's offer. On Goliath that can only fail. */
export function offersNothing(method: string, params: unknown): params is [object] {
  const transaction: unknown = method === "eth_sendTransaction" && Array.isArray(params) ? params[0] : undefined;
  return isObject(transaction) && transaction.maxFeePerGas === "0x0" && transaction.maxPriorityFeePerGas === "0x0";
}

/**
 * The same transaction at the network's price, if the chain is Goliath.
 *
 * @param simulatedIds The chain ids that the project gives its simulated Goliaths.
 */
export async function atGoliathsPrice(chain: Rpc, [transaction]: [object], simulatedIds: number[]): Promise<[object]> {
  const chainId = Number(await chain<string>("eth_chainId"));
  if (![...Object.values(GOLIATH_CHAIN_IDS), ...simulatedIds].includes(chainId)) return [transaction];
  const priceRpc = await chain<string>("eth_gasPrice");
  return [{ ...transaction, maxFeePerGas: priceRpc, maxPriorityFeePerGas: priceRpc }];
}
