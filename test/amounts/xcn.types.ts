// Compiled by xcn.test.ts, never run. An expected error that does not occur fails the compilation too.
import type { Provider, Signer } from "ethers";
import type { Account, Chain, Transport, WalletClient } from "viem";

import {
  asRpcAmount,
  asTinyxcn,
  formatRpcAmount,
  formatTinyxcn,
  parseTinyxcn,
  parseXcnForRpc,
  type RpcAmount,
  rpcAmountToTinyxcn,
  rpcAmountToTinyxcnExact,
  type Tinyxcn,
  tinyxcnToRpcAmount,
} from "../../src/amounts";

declare const provider: Provider;
declare const signer: Signer;
declare const wallet: WalletClient<Transport, Chain, Account>;
declare function needsRpc(valueRpc: RpcAmount): void;
declare function needsTinyxcn(amountTinyxcn: Tinyxcn): void;

const valueRpc = parseXcnForRpc("1.5");
const amountTinyxcn = parseTinyxcn("1.5");

export async function accepted() {
  await signer.sendTransaction({ to: "0x", value: valueRpc });
  await wallet.sendTransaction({ to: "0x", value: tinyxcnToRpcAmount(amountTinyxcn) });
  needsTinyxcn(rpcAmountToTinyxcn(await provider.getBalance("0x")));
  needsRpc(tinyxcnToRpcAmount(150_000_000n));
  needsRpc(asRpcAmount(valueRpc + valueRpc));
}

export function refused() {
  // @ts-expect-error: scaled up twice
  tinyxcnToRpcAmount(valueRpc);
  // @ts-expect-error: scaled down twice
  rpcAmountToTinyxcn(amountTinyxcn);
  // @ts-expect-error: scaled down twice
  rpcAmountToTinyxcnExact(rpcAmountToTinyxcn(valueRpc));
  // @ts-expect-error: shown 10^10 too large
  formatTinyxcn(valueRpc);
  // @ts-expect-error: shown 10^10 too small
  formatRpcAmount(amountTinyxcn);
  // @ts-expect-error: relabelled without a conversion
  asTinyxcn(valueRpc);
  // @ts-expect-error: relabelled without a conversion
  asRpcAmount(amountTinyxcn);
  // @ts-expect-error: the wrong unit
  needsRpc(amountTinyxcn);
  // @ts-expect-error: the wrong unit
  needsTinyxcn(valueRpc);
  // @ts-expect-error: no unit was declared
  needsRpc(1n);
  // @ts-expect-error: equal numbers in different units are different amounts
  return valueRpc === amountTinyxcn;
}
