import { toQuantity } from "ethers";

import { type Hex, isSameAddress } from "../../amounts";
import { amend, RpcError, TransferError } from "../errors";
import { readQuantity, type Rpc } from "../rpc";
import { backoffMs, sleep } from "../waiting";
import { isHash } from "../wallets/answers";
import { readBatchStatus } from "../wallets/batch";
import type { Goal } from "./goals";
import { LogScan, type RpcLog } from "./log-scan";
import { outcomeFilters, outcomeIn } from "./outcomes";
import { judge, pickOwn, type Receipt, type Sighting, sightingAt, type Verdict } from "./receipts";
import { findTransaction, hintsIn, type RpcTransaction, type Submission, transactionAt } from "./submission";

/** How long a log is waited for after the transaction that should have carried it. */
const CARRIER_GRACE_BLOCKS = 3;

export interface Witnesses {
  /** Asked about a batch. */
  walletRpc?: Rpc;
  /** Whether the wallet gave this transaction as its answer to this request or to another, if that is known. */
  isAnswer?(txHash: Hex): boolean | undefined;
}

/**
 * Finds what became of a request to a wallet. The rule is that its goal is reached by the first matching log after the
 * block at which the wallet was asked. What the wallet answered serves only to tell equal logs apart, and to learn of a
 * failure, which leaves no log.
 */
export class Watcher {
  private readonly submission: Submission;
  private readonly goalLogs: LogScan | undefined;
  private readonly outcomeLogs: LogScan[];
  /** The last block that is known not to hold the transaction with the submission's nonce. */
  private searchedForNonce: number;

  constructor(
    private readonly rpc: Rpc,
    private readonly goal: Goal,
    submission: Submission,
    private readonly witnesses: Witnesses = {},
  ) {
    const { afterBlock, originTxHash: id } = (this.submission = { ...submission });
    this.goalLogs = goal.log && new LogScan(rpc, goal.log.filter, afterBlock);
    this.outcomeLogs = (isHash(id) ? outcomeFilters(goal.sender, id) : []).map(
      (each) => new LogScan(rpc, each, afterBlock),
    );
    this.searchedForNonce = afterBlock;
  }

  /** Looks until the goal is reached or has failed. The request is out, so a node's failure only makes the wait longer. */
  async wait(signal: AbortSignal): Promise<Sighting> {
    let state = `The ${this.goal.name} is not on chain yet`;
    try {
      for (let attempt = 0; ; attempt++) {
        const sighting = await this.look().catch((error: unknown) => {
          if (!(error instanceof RpcError)) throw error;
          state = `The last failure of the node: ${error.message}`;
        });
        if (sighting) return sighting;
        await sleep(backoffMs(attempt), signal);
      }
    } catch (error) {
      throw error === signal.reason ? amend(error as TransferError, {}, state) : error;
    }
  }

  /** Undefined while it may still happen. Throws once it cannot, and an `RpcError` if the node fails. */
  async look(): Promise<Sighting | undefined> {
    const head = Number(await readQuantity(this.rpc, "eth_blockNumber"));
    let receipt: Receipt | undefined;
    let verdict: Verdict;
    try {
      receipt = await this.findNamed(head);
      verdict = await this.judgeTransaction(receipt);
    } catch (error) {
      // Some nodes answer a hash that they do not know with an error.
      const log = error instanceof RpcError && (await this.findLog(head));
      if (log) return sightingAt(log, log);
      throw error;
    }
    if (verdict.sighting) return verdict.sighting;
    if (verdict.failure && !verdict.isOfCarrier) throw verdict.failure;

    const log = await this.findLog(head);
    if (log) return sightingAt(log, log);
    if (!verdict.failure) {
      receipt = await this.findByNonce(head);
      verdict = await this.judgeTransaction(receipt);
    }
    const isEarly = verdict.isOfCarrier && head < Number(receipt?.blockNumber) + CARRIER_GRACE_BLOCKS;
    if (verdict.failure && !isEarly) throw verdict.failure;
    return verdict.sighting;
  }

  private async judgeTransaction(receipt: Receipt | undefined): Promise<Verdict> {
    return receipt ? judge(this.rpc, receipt, this.goal, this.submission) : {};
  }

  /** The receipt of the transaction that the wallet's answer stands for. */
  private async findNamed(head: number): Promise<Receipt | undefined> {
    const { submission, goal } = this;
    const { walletRpc } = this.witnesses;
    const { originTxHash: id, isBatch } = submission;
    if (isBatch && id && walletRpc) {
      const { txHash, isDropped } = await readBatchStatus(walletRpc, id);
      if (txHash) return this.receiptOf(txHash);
      if (isDropped && !(await this.findLog(head))) {
        const message = `The wallet has dropped the batch, so nothing left ${goal.sender}`;
        throw new TransferError(message, "WALLET_FAILED", { droppedBatchId: id });
      }
    }
    if (!isHash(id)) return undefined;
    if (!this.isTransaction()) Object.assign(submission, hintsIn(await findTransaction(this.rpc, id), goal.sender));
    const receipt = await this.receiptOf(id);
    if (receipt || this.isTransaction()) return receipt;

    for (const scan of this.outcomeLogs) {
      // Some nodes refuse a filter with no address. The goal's own log is found all the same.
      const logs = await scan.upTo(head).catch(() => []);
      const outcome = logs.find((log) => outcomeIn(log, goal.sender)?.id === id);
      if (outcome) return this.receiptOf(outcome.transactionHash);
    }
    return undefined;
  }

  private isTransaction(): boolean {
    return this.submission.nonce !== undefined || this.submission.isRelayed === true;
  }

  /** A transaction from before the request is some other one, unless a reorg has taken back the block that it followed. */
  private async receiptOf(txHash: Hex): Promise<Receipt | undefined> {
    const { afterBlock, afterBlockHash } = this.submission;
    const receipt = await this.rpc<Receipt>("eth_getTransactionReceipt", [txHash]);
    if (!receipt?.blockNumber) return undefined;
    if (Number(receipt.blockNumber) > afterBlock) return receipt;
    const block = await this.rpc<{ hash: string }>("eth_getBlockByNumber", [toQuantity(afterBlock), false]);
    return block && block.hash !== afterBlockHash ? receipt : undefined;
  }

  /** The first matching log that is not known to be another request's. */
  private async findLog(head: number): Promise<RpcLog | undefined> {
    const { goal, submission } = this;
    const { afterBlockHash, originTxHash, twins = [] } = submission;
    const all = (await this.goalLogs?.upTo(head)) ?? [];
    const logs = all.filter((log) => log.blockHash !== afterBlockHash && goal.log?.matches(log));
    const named = logs.filter((log) => log.transactionHash === originTxHash);
    if (named.length > 0) return pickOwn(named, goal, submission);

    for (const [position, log] of logs.entries()) {
      const isOwn = await this.isOwn(log);
      if (isOwn ?? position >= twins.length) return log;
    }
    return undefined;
  }

  /** Whether a matching log is this request's, or undefined if nothing says. */
  private async isOwn(log: RpcLog): Promise<boolean | undefined> {
    const { sender } = this.goal;
    const { nonce, minNonce, originTxHash: id, isBatch } = this.submission;
    const transaction = await transactionAt(this.rpc, log);
    if (!transaction) throw nodeIsBehind(log);
    if (isSameAddress(transaction.from, sender)) {
      if (nonce !== undefined) return Number(transaction.nonce) === nonce;
      return Number(transaction.nonce) < minNonce ? false : this.witnesses.isAnswer?.(log.transactionHash);
    }
    if (!isHash(id) || isBatch || this.isTransaction()) return undefined;

    // A Safe names the proposal that it has executed. A user operation's hash proves less: a higher fee changes it.
    const receipt = await this.rpc<Receipt>("eth_getTransactionReceipt", [log.transactionHash]);
    if (!receipt) throw nodeIsBehind(log);
    const later = receipt.logs.filter(({ logIndex }) => Number(logIndex) > Number(log.logIndex));
    const outcome = later.map((each) => outcomeIn(each, sender)).find(Boolean);
    return outcome?.isSafe ? outcome.id === id : undefined;
  }

  /**
   * The receipt of the transaction that has used the submission's nonce, as one that cancels it does. For a goal with no
   * log, and a wallet that gave no answer, it is that of the sender's next transaction to reach the goal.
   */
  private async findByNonce(head: number): Promise<Receipt | undefined> {
    const { rpc, goal } = this;
    const { nonce, minNonce } = this.submission;
    if (nonce === undefined && goal.log) return undefined;
    const isWanted = (each: RpcTransaction): boolean | undefined =>
      nonce === undefined ? Number(each.nonce) >= minNonce && goal.isDoneBy?.(each) : Number(each.nonce) === nonce;
    if ((await readQuantity(rpc, "eth_getTransactionCount", goal.sender, "latest")) <= (nonce ?? minNonce))
      return undefined;
    for (; this.searchedForNonce < head; this.searchedForNonce++) {
      const height = toQuantity(this.searchedForNonce + 1);
      const block = await rpc<{ transactions: RpcTransaction[] }>("eth_getBlockByNumber", [height, true]);
      if (!block) return undefined;
      const wanted = block.transactions.find((each) => isSameAddress(each.from, goal.sender) && isWanted(each));
      if (wanted) return this.receiptOf(wanted.hash);
    }
    return undefined;
  }
}

/** Passing over the log would lead to a later one, which is another request's. */
function nodeIsBehind({ transactionHash }: RpcLog): RpcError {
  return new RpcError(`The node has a log of transaction ${transactionHash}, and not yet the rest`, "RPC_FAILED");
}
