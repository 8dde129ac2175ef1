import type { Wallet } from "ethers";

import { BridgeError, type Hex } from "../amounts";
import type { BridgeCall } from "../deployment/bridge-call";
import { RpcError } from "../sdk/errors";
import { createRpc } from "../sdk/rpc";
import { confirm, send } from "../sdk/transfer/transactions";
import { openWallet } from "../sdk/transfer/wallet";
import { toTypedError } from "../sdk/transfer/wallet-errors";
import { withDeadline } from "../sdk/waiting";
import { type BridgeEnd, catchUp } from "./bridge-end";
import type { Terminal } from "./terminal";

export type Call = Pick<BridgeCall, "summary" | "to" | "data" | "valueRpc">;

const PATIENCE_MS = 10 * 60_000;

/** Why a call would revert now, or undefined. Its value is left out: a Safe can be funded before it sends. */
export async function revertOf(
  { described }: BridgeEnd,
  from: string,
  { to, data }: Call,
): Promise<BridgeError | undefined> {
  try {
    await createRpc(described.rpc)("eth_call", [{ from, to, data }, "latest"]);
    return undefined;
  } catch (error) {
    const failure = toTypedError(error);
    if (failure instanceof RpcError && !/out of gas/i.test(failure.message)) throw failure;
    return failure;
  }
}

/** What a killed run left on its way is not in the chain's state yet, so a plan made now would send it again. */
export async function refuseIfPending({ name, provider }: BridgeEnd, { address }: Wallet): Promise<void> {
  const pending = await provider.getTransactionCount(address, "pending");
  if (pending <= (await provider.getTransactionCount(address, "latest"))) return;
  const message = `${address} has a transaction waiting on ${name}. Run again once it is mined or replaced`;
  throw new BridgeError(message, "TRANSACTION_PENDING");
}

/** Sends one call, and resolves to its hash once the node shows its effects. What would revert is never signed. */
export async function sendCall(end: BridgeEnd, signer: Wallet, call: Call, terminal: Terminal): Promise<string> {
  const { name, described, provider } = end;
  const transaction = { to: call.to as Hex, data: call.data as Hex, value: call.valueRpc, chainId: described.chainId };
  try {
    const receipt = await withDeadline({ timeoutMs: PATIENCE_MS }, async (signal) => {
      const rpc = createRpc(described.rpc, signal);
      const sender = { wallet: await openWallet(signer, described, rpc), rpc, signal };
      const sent = await send(sender, transaction);
      terminal.say(`${name}: ${call.summary} (${sent.hash})`);
      return confirm(sender, sent);
    });
    const block = Number(receipt.blockNumber);
    await catchUp(end, `block ${block}`, async () => (await provider.getBlockNumber()) >= block);
    return receipt.transactionHash;
  } catch (error) {
    throw error instanceof BridgeError ? failedCall(end, call, error as BridgeError) : error;
  }
}

export function failedCall({ name }: BridgeEnd, { summary }: Call, cause: BridgeError): BridgeError {
  return new BridgeError(`${name}: ${summary}: ${cause.message}`, cause.code, cause.details, { cause });
}
