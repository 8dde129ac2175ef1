import { toQuantity } from "ethers";

import type { BridgeError, Hex } from "../../amounts";
import type { EvmUnsignedTransaction } from "../builder/builder-types";
import { amend, TransferError } from "../errors";
import type { Goal } from "../following/goals";
import { identify, type Submission } from "../following/submission";
import { Watcher } from "../following/watcher";
import { withGasMargin } from "../gas-margin";
import { readQuantity } from "../rpc";
import { sleep, withDeadline } from "../waiting";
import { idIn, isHash } from "../wallets/answers";
import { wasNotTaken } from "../wallets/refusals";
import { onceCaughtUp, type Sender } from "./sender";
import { toTypedError } from "./wallet-errors";

/** After this long with no answer, the chain is watched too: a wallet on a phone can send, and lose its reply. */
const SILENCE_MS = 10_000;

/** The caller has yet to hear of the answer, and its page may be about to close. */
const IDENTIFY_MS = 1_500;

/** The parameter of `eth_call` and `eth_estimateGas`. */
export function callOf(from: Hex, { to, data, value }: EvmUnsignedTransaction): object {
  return { from, to, data, value: toQuantity(value) };
}

/** A gas limit, estimated with the value, which on Goliath changes the gas. What would revert never reaches the wallet. */
export function estimateLimit(sender: Sender, transaction: EvmUnsignedTransaction): Promise<bigint> {
  return onceCaughtUp(sender, (mayLag) =>
    readQuantity(sender.rpc, "eth_estimateGas", callOf(sender.address, transaction)).then(withGasMargin, (cause) => {
      const error = toTypedError(cause);
      // A node without the approval refuses for the allowance, which some tokens do with no reason.
      if (mayLag && ["INSUFFICIENT_ALLOWANCE", "CONTRACT_REVERTED"].includes(error.code)) return undefined;
      throw error;
    }),
  );
}

/**
 * Checks the wallet, asks it with `ask`, and adds what it answers to `submission`. Once asked, the wallet is waited for
 * even past the deadline, since its user could still confirm.
 */
export async function prompt(
  sender: Sender,
  goal: Goal,
  submission: Submission,
  ask: () => Promise<unknown>,
): Promise<Submission> {
  const { address, kind, wallet, connection, chain, signal } = sender;
  await sender.checkWallet();
  signal.throwIfAborted();
  const answer = await orSighting(sender, goal, submission, ask()).catch((cause: unknown) => {
    throw failedToSend(cause, !wallet.holdsKey && wasNotTaken(cause));
  });
  const id = idIn(answer);
  if (id === undefined)
    throw failedToSend(new TransferError("The wallet's answer names no transaction", "WALLET_FAILED"));
  const originTxHash = (isHash(id) && !submission.isBatch ? id.toLowerCase() : id) as Hex;

  // Safe's provider makes up a transaction for a proposal, so a contract's wallet is not asked.
  const sources = [connection.rpcWithoutSignal(chain), ...(kind === "contract" || wallet.holdsKey ? [] : [wallet.rpc])];
  const known = await Promise.all(sources.map((rpc) => identify(rpc, address, originTxHash, IDENTIFY_MS)));
  const sent = { ...submission, originTxHash, ...known.find(Boolean) };
  if (wallet.holdsKey && !sent.isRelayed) sender.memory.nonce.raise((sent.nonce ?? sent.minNonce) + 1);
  return sent;
}

/** The wallet's answer, or if that does not come, the hash of the transaction that reached the goal. */
async function orSighting(
  sender: Sender,
  goal: Goal,
  submission: Submission,
  answer: Promise<unknown>,
): Promise<unknown> {
  const answered = new AbortController();
  const watch = async (signal: AbortSignal): Promise<Hex> => {
    await sleep(SILENCE_MS, signal);
    return (await new Watcher(sender.rpc, goal, submission).wait(signal)).txHash;
  };
  const sighting = withDeadline({ timeoutMs: Infinity, signal: answered.signal }, watch).catch(() => answer);
  try {
    return await Promise.race([answer, sighting]);
  } finally {
    answered.abort();
  }
}

function failedToSend(cause: unknown, isSureToBeUnsent = false): BridgeError {
  const error = toTypedError(cause);
  if ((error.code !== "WALLET_FAILED" && error.code !== "RPC_FAILED") || isSureToBeUnsent) return error;
  // The answer may have been lost after the node took the transaction.
  return amend(error, { mayHaveBeenSent: true }, "Look at the account's latest transaction before you try again");
}
