import { NEW_ACCOUNT_GAS, type Admission } from "./admission";
import {
  isObject,
  parseAddress,
  parseObject,
  parseOptionalQuantity,
  parseQuantity,
  toQuantity,
  type JsonObject,
  type Rpc,
} from "./json-rpc";
import { ledgerTinyxcn, simulatedTinyxcn } from "./scale";
import type { GoliathSettings } from "./settings";

/** The transaction of an `eth_call`, `eth_estimateGas` or `debug_traceCall`, as the EVM must see it. */
export function toEvmCall(param: unknown, { gasCap, gasPriceTinyxcn }: GoliathSettings): JsonObject {
  const { from, to, data, input, gas, value, gasPrice, maxFeePerGas, accessList } = parseObject(param, "The call");
  const askedGas = parseOptionalQuantity(gas, "gas") ?? gasCap;
  // As on any node, a call that offers no price is free, and so sees its sender's whole balance.
  const offerRpc = parseOptionalQuantity(maxFeePerGas ?? gasPrice, "The gas price") ?? 0n;
  return {
    from,
    to,
    data: data ?? input,
    accessList,
    value: toQuantity(simulatedTinyxcn(parseOptionalQuantity(value, "value") ?? 0n)),
    gas: toQuantity(askedGas < gasCap ? askedGas : gasCap),
    gasPrice: offerRpc === 0n ? "0x0" : toQuantity(gasPriceTinyxcn),
  };
}

/** The state overrides of an `eth_call`, with their balances in tinyxcn. */
export function toEvmOverrides(overrides: unknown): unknown {
  if (!isObject(overrides)) return overrides;
  const scale = (account: unknown): unknown =>
    isObject(account) && account.balance != null
      ? { ...account, balance: toQuantity(ledgerTinyxcn(parseQuantity(account.balance, "balance"))) }
      : account;
  return Object.fromEntries(Object.entries(overrides).map(([address, account]) => [address, scale(account)]));
}

/** The EVM's estimate, raised to the floor for a payment that creates its recipient. */
export async function estimateGas(evm: Rpc, admission: Admission, call: JsonObject, rest: unknown[]): Promise<string> {
  const estimate = await evm<string>("eth_estimateGas", call, ...rest);
  if (call.to == null || call.value === "0x0" || BigInt(estimate) >= NEW_ACCOUNT_GAS) return estimate;
  return (await admission.accountExists(parseAddress(call.to, "to"))) ? estimate : toQuantity(NEW_ACCOUNT_GAS);
}
