import { MAX_UINT256, ValidationError } from "../../amounts";
import type { EvmUnsignedTransaction } from "../builder/builder-types";
import { RpcError } from "../errors";
import { approvalGoal } from "../following/goals";
import { topicOfAddress } from "../following/outcomes";
import type { Receipt } from "../following/receipts";
import { Watcher } from "../following/watcher";
import { topicOf } from "../lean-interface";
import type { Rpc } from "../rpc";
import { callOf, estimateLimit, prompt } from "./prompt";
import { readPosition, type Sender } from "./sender";
import type { Report, SendOptions } from "./transfer-types";

export interface Approval {
  amount: bigint;
  transaction: EvmUnsignedTransaction;
}

export interface AllowanceState extends Pick<SendOptions, "approval"> {
  needed: bigint;
  allowance: bigint;
  /** What earlier transfers that are not mined yet will use of the allowance. */
  promised?: bigint;
}

/** The approvals that must come before a transfer: none, one, or a reset and then one. */
export async function planApprovals(
  { rpc, address }: Pick<Sender, "rpc" | "address">,
  build: (amount: bigint) => EvmUnsignedTransaction,
  { needed, allowance, promised = 0n, approval }: AllowanceState,
): Promise<Approval[]> {
  if (allowance - promised >= needed) return [];
  const amount = approval === "max" ? MAX_UINT256 : needed;
  // Some tokens, USDT among them, will not change one non-zero allowance to another.
  const needsReset = allowance !== 0n && !(await wouldApprove(rpc, callOf(address, build(amount))));
  return (needsReset ? [0n, amount] : [amount]).map((each) => ({ amount: each, transaction: build(each) }));
}

/** A token that returns nothing has agreed; one that returns false has not. */
async function wouldApprove(rpc: Rpc, call: object): Promise<boolean> {
  try {
    return !/^0x0+$/.test((await rpc<string>("eth_call", [call, "latest"])) ?? "");
  } catch (error) {
    // Nodes word a revert in many ways, and a needless reset costs only gas.
    if (error instanceof RpcError) return false;
    throw error;
  }
}

/** Sends one approval, and waits until it is mined. `needed` is what the transfer takes. */
export async function approve(
  sender: Sender,
  { amount, transaction }: Approval,
  needed: bigint,
  report: Report,
): Promise<void> {
  const { address, wallet, chain, rpc, signal } = sender;
  report({ step: "approving", amount });
  const goal = approvalGoal(address, chain.bridge, transaction, amount === 0n ? 0n : needed);
  const position = await readPosition(sender);
  const terms = { gas: await estimateLimit(sender, transaction), nonce: position.minNonce };
  const sent = await prompt(sender, goal, position, () => wallet.send(transaction, terms));
  const { txHash, blockNumber, log } = await new Watcher(rpc, goal, sent).wait(signal);
  sender.memory.block.raise(blockNumber);
  if (!log && amount !== 0n) await refuseLowerCap(sender, txHash, needed);
  report({ step: "approved", amount, txHash });
}

/** Wallets let their user edit the figure of an approval. */
async function refuseLowerCap({ rpc, address }: Sender, txHash: string, needed: bigint): Promise<void> {
  const receipt = await rpc<Receipt>("eth_getTransactionReceipt", [txHash]);
  const log = receipt?.logs.find(
    ({ topics }) => topics[0] === topicOf("Approval") && topics[1] === topicOfAddress(address),
  );
  if (log?.data.length !== 66) return;
  const message = `The wallet approved ${BigInt(log.data)} base units, and the transfer needs ${needed}`;
  throw new ValidationError(message, "INSUFFICIENT_ALLOWANCE", { needed: String(needed) });
}
