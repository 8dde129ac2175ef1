import { toQuantity } from "ethers";

import { type BridgeError, type Hex, isSameAddress } from "../../amounts";
import type { EvmUnsignedTransaction } from "../builder/builder-types";
import { parseContractError } from "../contract-errors";
import { amend, ContractError, RpcError, TransferError } from "../errors";
import type { LogEntry } from "../events";
import { withGasMargin } from "../gas-margin";
import { readQuantity, type Rpc } from "../rpc";
import { backoffMs, sleep } from "../waiting";
import { rethrowTyped, toTypedError } from "./wallet-errors";
import type { Wallet } from "./wallet-interface";

/** A wallet on one chain, and the node that watches it. */
export interface Sender {
  wallet: Wallet;
  rpc: Rpc;
  signal: AbortSignal;
}

export interface SentTransaction extends EvmUnsignedTransaction {
  hash: Hex;
  /** The chain's height before it was sent. */
  sentAfter: bigint;
}

export interface Receipt {
  transactionHash: Hex;
  blockNumber: string;
  status: string;
  logs: LogEntry[];
}

interface RpcTransaction {
  hash: Hex;
  from: string;
  to: string | null;
  nonce: string;
  input: string;
  value: string;
}

/** The parameter of `eth_call` and `eth_estimateGas`. */
export function callOf(from: Hex, { to, data, value }: EvmUnsignedTransaction): object {
  return { from, to, data, value: toQuantity(value) };
}

/** Estimates with the value, which on Goliath changes the gas, and sends. What would revert never reaches the wallet. */
export async function send(
  { wallet, rpc, signal }: Sender,
  transaction: EvmUnsignedTransaction,
): Promise<SentTransaction> {
  const gas = await readQuantity(rpc, "eth_estimateGas", callOf(wallet.address, transaction)).catch(rethrowTyped);
  const sentAfter = await readQuantity(rpc, "eth_blockNumber");
  signal.throwIfAborted();
  // Not abortable: the user could still confirm, and the caller would never learn the hash.
  const hash = await wallet.send(transaction, withGasMargin(gas)).catch((cause: unknown) => {
    const error = toTypedError(cause);
    if (error.code !== "WALLET_FAILED" && error.code !== "RPC_FAILED") throw error;
    // The answer may have been lost after the node took the transaction.
    throw amend(error, { mayHaveBeenSent: true }, "Look at the account's latest transaction before you try again");
  });
  return { ...transaction, hash: hash as Hex, sentAfter };
}

/** The receipt of a transaction that succeeded, or of the copy with a higher fee that took its place. */
export async function confirm(sender: Sender, sent: SentTransaction): Promise<Receipt> {
  const receipt = await waitForReceipt(sender, sent);
  if (Number(receipt.status) !== 0) return receipt;
  throw await explainRevert(sender.rpc, callOf(sender.wallet.address, sent), receipt);
}

/** A receipt has no reason, but the same call on the same block usually fails in the same way. */
export async function explainRevert(
  rpc: Rpc,
  call: object,
  { transactionHash, blockNumber }: { transactionHash: string; blockNumber: string },
): Promise<BridgeError> {
  const reason = await rpc("eth_call", [call, blockNumber]).then(() => undefined, parseContractError);
  const error = reason ?? new ContractError(`Transaction ${transactionHash} reverted`, "CONTRACT_REVERTED");
  return amend(error, { revertedTxHash: transactionHash });
}

async function waitForReceipt({ wallet, rpc, signal }: Sender, sent: SentTransaction): Promise<Receipt> {
  let { hash } = sent;
  let nonce: bigint | undefined;
  for (let attempt = 0; ; attempt++) {
    try {
      const receipt = await rpc<Receipt>("eth_getTransactionReceipt", [hash]);
      if (receipt?.blockNumber) return receipt;

      const pending = nonce === undefined ? await rpc<RpcTransaction>("eth_getTransactionByHash", [hash]) : null;
      if (pending && isSameAddress(pending.from, wallet.address)) nonce = BigInt(pending.nonce);
      const mined = nonce === undefined ? undefined : await findByNonce(rpc, wallet.address, nonce, sent.sentAfter);
      if (mined && mined.hash !== hash && !isSameCall(mined, sent)) {
        const message = `Transaction ${hash} was cancelled or replaced by ${mined.hash}`;
        throw new TransferError(message, "TRANSACTION_REPLACED", { replacementTxHash: mined.hash });
      }
      hash = mined?.hash ?? hash;
    } catch (error) {
      // The transaction is out, so a node's failure only makes the wait longer.
      if (!(error instanceof RpcError)) throw error;
    }
    await sleep(backoffMs(attempt), signal);
  }
}

/** The mined transaction that has used `nonce`, if one has. It is looked for from the newest block back. */
async function findByNonce(rpc: Rpc, from: Hex, nonce: bigint, after: bigint): Promise<RpcTransaction | undefined> {
  if ((await readQuantity(rpc, "eth_getTransactionCount", from, "latest")) <= nonce) return undefined;
  for (let height = await readQuantity(rpc, "eth_blockNumber"); height > after; height--) {
    const block = await rpc<{ transactions: RpcTransaction[] }>("eth_getBlockByNumber", [toQuantity(height), true]);
    const found = block?.transactions.find((other) => isSameAddress(other.from, from) && BigInt(other.nonce) === nonce);
    if (found) return found;
  }
  return undefined;
}

function isSameCall({ to, input, value }: RpcTransaction, sent: SentTransaction): boolean {
  return isSameAddress(to, sent.to) && input.toLowerCase() === sent.data && BigInt(value) === sent.value;
}
