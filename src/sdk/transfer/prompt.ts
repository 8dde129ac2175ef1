import { toQuantity } from "ethers";

import { type BridgeError, type Hex, isSameAddress } from "../../amounts";
import type { EvmUnsignedTransaction } from "../builder/builder-types";
import { amend, TransferError } from "../errors";
import type { Goal } from "../following/goals";
import { strayDetails } from "../following/receipts";
import { expectedNonce, findTransaction, hintsIn, type Submission } from "../following/submission";
import { Watcher } from "../following/watcher";
import { withGasMargin } from "../gas-margin";
import { readQuantity } from "../rpc";
import { abortable, sleep, withDeadline } from "../waiting";
import { idIn, isHash, numberIn } from "../wallets/answers";
import { refusesToBatch } from "../wallets/batch";
import { wasNotTaken } from "../wallets/refusals";
import { onceCaughtUp, type Sender } from "./sender";
import { toTypedError } from "./wallet-errors";

/** After this long with no answer, the chain is watched too: a wallet on a phone can send, and lose its reply. */
const SILENCE_MS = 10_000;

/** How long past the deadline an answer is waited for, since its user may have just confirmed. */
const LATE_ANSWER_MS = 5_000;

/** For the look at the chain that follows a wallet's failure. */
const SECOND_OPINION_MS = 3_000;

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

/** Checks the wallet, asks it with `ask`, and adds what it answers to `submission`. */
export async function prompt(
  sender: Sender,
  goal: Goal,
  submission: Submission,
  ask: () => Promise<unknown>,
): Promise<Submission> {
  const { address, kind, wallet, connection, chain, signal } = sender;
  await sender.checkWallet();
  signal.throwIfAborted();
  const answer = await orSighting(sender, goal, submission, ask()).catch(async (cause: unknown) => {
    throw await explainFailure(sender, goal, submission, cause);
  });
  const id = idIn(answer);
  if (id === undefined)
    throw mayHaveBeenSent(new TransferError("The wallet's answer names no transaction", "WALLET_FAILED"));
  const originTxHash = (isHash(id) && !submission.isBatch ? id.toLowerCase() : id) as Hex;

  // Safe's provider makes up a transaction for a proposal, so a contract's wallet is not asked.
  const sources = [connection.rpcWithoutSignal(chain), ...(kind === "contract" || wallet.holdsKey ? [] : [wallet.rpc])];
  const known = (await Promise.all(sources.map((rpc) => findTransaction(rpc, originTxHash, IDENTIFY_MS)))).find(
    Boolean,
  );
  // The user can change network while the prompt is open. A transaction from before EIP-155 has no chain, or zero.
  const sentOn = (isSameAddress(known?.from, address) && numberIn(known?.chainId)) || chain.chainId;
  if (sentOn !== chain.chainId) {
    const message = `The wallet sent ${originTxHash} on chain ${sentOn}, not ${chain.chainId}`;
    throw new TransferError(message, "WRONG_CHAIN", strayDetails(originTxHash));
  }
  const sent = { ...submission, originTxHash, ...hintsIn(known, address) };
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
  const giveUp = async (): Promise<never> => {
    await abortable(answer, sender.signal).catch(() => undefined);
    await sleep(LATE_ANSWER_MS, answered.signal);
    throw sender.signal.reason;
  };
  const sighting = withDeadline({ timeoutMs: Infinity, signal: answered.signal }, watch).catch(() => answer);
  try {
    // A transfer with no log is paid only if it is bound, so its wallet is waited for however long it takes.
    return await Promise.race([answer, sighting, ...(goal.log ? [giveUp()] : [])]);
  } finally {
    answered.abort();
  }
}

/** What the wallet threw, marked if the call may have gone out all the same. */
async function explainFailure(
  sender: Sender,
  goal: Goal,
  submission: Submission,
  cause: unknown,
): Promise<BridgeError> {
  const error = toTypedError(cause);
  const wasTurnedAway =
    !sender.wallet.holdsKey && (wasNotTaken(cause) || (submission.isBatch && refusesToBatch(cause)));
  // The answer may have been lost after the node took the transaction.
  const isUnclear = ["WALLET_FAILED", "RPC_FAILED"].includes(error.code) && !wasTurnedAway;
  if (isUnclear || (sender.signal.aborted && cause === sender.signal.reason)) return mayHaveBeenSent(error);
  if (goal.name === "approval") return error;

  // A wallet whose window is closed after its user has confirmed can report a refusal.
  const asking = withDeadline({ timeoutMs: SECOND_OPINION_MS }, (signal) =>
    abortable(seemsSent(sender, goal, submission), signal),
  );
  if (!(await asking.catch(() => false))) return error;
  const message = `${error.message}, yet the account has sent a transaction since it was asked`;
  return mayHaveBeenSent(new TransferError(message, "WALLET_FAILED", {}, { cause }));
}

/** Whether the account has a new transaction pending, or the goal has been reached. */
async function seemsSent({ address, connection, chain }: Sender, goal: Goal, submission: Submission): Promise<boolean> {
  const rpc = connection.rpcWithoutSignal(chain);
  const countAt = (block: string): Promise<bigint> => readQuantity(rpc, "eth_getTransactionCount", address, block);
  // In this order, a transaction that is mined between two reads is seen by a later one.
  const next = await countAt("pending");
  if (next > expectedNonce(submission) && next > (await countAt("latest"))) return true;
  return (await new Watcher(rpc, goal, submission).look()) !== undefined;
}

function mayHaveBeenSent(error: BridgeError): BridgeError {
  return amend(error, { mayHaveBeenSent: true }, "Look at the account's latest transaction before you try again");
}
