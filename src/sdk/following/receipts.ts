// What a mined transaction says about a goal. Its status says little: it may be a bundle, or a Safe's execution.
import { type BridgeError, type Hex, isSameAddress } from "../../amounts";
import type { ErrorDetails } from "../../amounts/errors";
import { parseContractError } from "../contract-errors";
import { amend, ContractError, TransferError } from "../errors";
import type { Rpc } from "../rpc";
import type { Goal } from "./goals";
import type { RpcLog } from "./log-scan";
import { outcomeIn, revertDataIn } from "./outcomes";
import { type Place, type Submission, transactionAt } from "./submission";

export interface Receipt extends Place {
  status: string;
  from: string;
  to: string | null;
  logs: RpcLog[];
}

/** Where a goal was reached. */
export interface Sighting {
  txHash: Hex;
  blockNumber: number;
  log?: RpcLog;
}

export interface Verdict {
  sighting?: Sighting;
  failure?: BridgeError;
  /** Only the transaction that was to carry the call has failed to show it. Another may yet, or the node's logs. */
  isOfCarrier?: boolean;
}

export function sightingAt(at: Place, log?: RpcLog): Sighting {
  return { txHash: at.transactionHash, blockNumber: Number(at.blockNumber), log };
}

/** The request's own log among those of one transaction, which may hold equal ones. */
export function pickOwn(logs: RpcLog[], goal: Goal, { originTxHash, twins = [] }: Submission): RpcLog | undefined {
  const matches = (log: RpcLog): boolean => goal.log?.matches(log) ?? false;
  const outcomes = logs.map((log) => outcomeIn(log, goal.sender));
  const end = outcomes.findIndex((outcome) => outcome && outcome.id === originTxHash);
  if (end === -1) return logs.filter(matches)[twins.filter((twin) => twin === originTxHash).length];
  const start = outcomes.slice(0, end).findLastIndex(Boolean) + 1;
  return logs.slice(start, end).find(matches);
}

/** Neither a sighting nor a failure if the transaction only proposed the call, as an on-chain multisig's first does. */
export async function judge(rpc: Rpc, receipt: Receipt, goal: Goal, submission: Submission): Promise<Verdict> {
  const { transactionHash, logs } = receipt;
  const own = pickOwn(logs, goal, submission);
  if (own) return { sighting: sightingAt(receipt, own) };

  const isSuccess = Number(receipt.status) !== 0;
  if (isSameAddress(receipt.from, goal.sender)) return judgeDirect(rpc, receipt, goal, submission);
  if (isSuccess && isSameAddress(receipt.to, goal.target)) return { failure: strayed(receipt, goal) };

  const all = logs.flatMap((log) => outcomeIn(log, goal.sender) ?? []);
  const named = all.filter(({ id }) => id === submission.originTxHash);
  const outcomes = named.length > 0 ? named : all;
  if (outcomes.length === 0 && logs.some(({ address }) => isSameAddress(address, goal.sender)) && goal.log) return {};
  if (!goal.log && isSuccess && outcomes.every((outcome) => outcome.isSuccess))
    return { sighting: sightingAt(receipt) };
  if (!isSuccess) return { failure: carrierReverted(receipt, goal), isOfCarrier: true };
  if (outcomes.every((outcome) => outcome.isSuccess) && logs.some((log) => goal.payerIn?.(log) === goal.sender)) {
    return { failure: strayed({ ...receipt, from: goal.sender }, goal) };
  }

  const reason = parseContractError(revertDataIn(logs, goal.sender));
  const note = `The ${goal.name} failed inside transaction ${transactionHash}, so nothing left ${goal.sender}`;
  const failure = reason ? amend(reason, {}, note) : new ContractError(note, "CONTRACT_REVERTED");
  return { failure: amend(failure, { revertedTxHash: transactionHash }), isOfCarrier: outcomes.length === 0 };
}

async function judgeDirect(rpc: Rpc, receipt: Receipt, goal: Goal, submission: Submission): Promise<Verdict> {
  const { transactionHash } = receipt;
  const transaction = await transactionAt(rpc, receipt);
  if (!transaction) return {};
  const { from, to, input: data, value } = transaction;
  const isReplacement = transactionHash !== submission.originTxHash && !submission.isBatch;
  const isToTarget = isSameAddress(to, goal.target);

  if (Number(receipt.status) === 0 && (isToTarget || !isReplacement)) {
    return { failure: await explainRevert(rpc, { from, to, data, value }, receipt) };
  }
  if (goal.isDoneBy?.(transaction)) return { sighting: sightingAt(receipt) };
  const hasMovedFunds = isToTarget || receipt.logs.some((log) => goal.payerIn?.(log));
  // A node may give a receipt before its logs, and Goliath leaves them out if the transaction creates a contract.
  const lacksLogs = receipt.logs.length === 0;
  if (isReplacement) {
    const message = `Transaction ${submission.originTxHash} was cancelled or replaced by ${transactionHash}`;
    const details = { replacementTxHash: transactionHash, ...(hasMovedFunds && strayDetails(transactionHash)) };
    const failure = new TransferError(message, "TRANSACTION_REPLACED", details);
    return { failure, isOfCarrier: isToTarget && lacksLogs };
  }
  if (hasMovedFunds) return { failure: strayed(receipt, goal), isOfCarrier: lacksLogs };
  const message = `Transaction ${transactionHash} did not make the ${goal.name}, so nothing left ${goal.sender}`;
  const failure = new ContractError(message, "CONTRACT_REVERTED", { revertedTxHash: transactionHash });
  return { failure, isOfCarrier: lacksLogs || submission.isBatch };
}

/** A bundle or a Safe's execution that reverts leaves the account's nonce unused, and so its signed call valid. */
function carrierReverted({ transactionHash }: Receipt, { name, sender }: Goal): ContractError {
  const message = `Transaction ${transactionHash} reverted, so nothing left ${sender} in it, but the signed ${name} may still be executed`;
  return new ContractError(message, "CONTRACT_REVERTED", { revertedTxHash: transactionHash, mayHaveBeenSent: true });
}

export function strayDetails(strayTxHash: string): ErrorDetails {
  return { strayTxHash, mayHaveBeenSent: true };
}

/** The wallet made a call, but not the one that it was asked for. */
function strayed({ transactionHash, from }: Receipt, { name, sender }: Goal): TransferError {
  const details = strayDetails(transactionHash);
  return isSameAddress(from, sender)
    ? new TransferError(`The wallet changed the ${name}: look at ${transactionHash}`, "WALLET_FAILED", details)
    : new TransferError(`The wallet sent ${transactionHash} from ${from}, not ${sender}`, "WRONG_ACCOUNT", details);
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
