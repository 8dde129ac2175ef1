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
  const call = parseObject(param, "The call");
  const gas = parseOptionalQuantity(call.gas, "gas") ?? gasCap;
  // As on any node, a call that offers no price is free, and so sees its sender's whole balance.
  const offerRpc = parseOptionalQuantity(call.maxFeePerGas ?? call.gasPrice, "The gas price") ?? 0n;
  return {
    ...call,
    value: toQuantity(simulatedTinyxcn(parseOptionalQuantity(call.value, "value") ?? 0n)),
    gas: toQuantity(gas < gasCap ? gas : gasCap),
    gasPrice: toQuantity(offerRpc === 0n ? 0n : gasPriceTinyxcn),
    maxFeePerGas: undefined,
    maxPriorityFeePerGas: undefined,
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
