import type { Chain } from "../../chain/chain";
import { type PendingTransaction, type SignedTransaction, TransactionSender } from "../../chain/transaction-sender";
import type { ChainName } from "../../sdk/chains";
import { faultOf } from "../../sdk/node-faults";
import type { RelayerConfig } from "../config";
import type { Context } from "../context";
import type { Submission } from "../store/schema";
import { postponed } from "./backoff";
import { afterFailure, type Failure, failureOfReceipt } from "./failed-batch";

/** A call to the destination's bridge, and the operations that it carries. */
export interface Call {
  origin: ChainName;
  data: string;
  gasLimit: bigint;
  keys: string[];
}

type Reception = "unknown" | "accepted" | "underpriced" | "refused";

function receptionOf(error: unknown): Reception {
  const fault = faultOf(error);
  if (fault === "no-answer" || fault === "rate-limited") return "unknown";
  return fault === "underpriced" ? fault : "refused";
}

/** The columns that change when a transaction is signed. */
function signedFields({
  nonce,
  maxFeePerGas,
  maxPriorityFeePerGas,
  txHashes,
}: PendingTransaction): Pick<
  Submission,
  "nonce" | "maxFeePerGas" | "maxPriorityFeePerGas" | "txHashes" | "signedAtMs"
> {
  return { nonce, maxFeePerGas, maxPriorityFeePerGas, txHashes: JSON.stringify(txHashes), signedAtMs: Date.now() };
}

/**
 * Keeps one transaction at a time in flight on a chain, written down in the database. Goliath has no mempool to queue
 * more in, and a batch fills most of what a block takes.
 */
export class Submitter {
  private readonly sender: TransactionSender;

  /** What the node made of the stored transaction. After a restart nobody knows, so it goes out again. */
  private reception: Reception = "unknown";

  constructor(
    private readonly context: Context,
    private readonly chain: Chain,
    private readonly config: RelayerConfig,
    private readonly address: string,
  ) {
    this.sender = new TransactionSender(chain.node, config.submitterKey, chain.config);
  }

  async send({ origin, data, gasLimit, keys }: Call): Promise<void> {
    const { sender, chain, address } = this;
    const [nonce, fees] = await Promise.all([sender.nextNonce(address), sender.chooseFees()]);
    const draft = { chain: chain.name, origin, account: address, data, gasLimit, operationKeys: JSON.stringify(keys) };
    this.reception = "unknown";
    const signed = await sender.sign(this.pendingOf({ ...draft, nonce, ...fees, txHashes: "[]" }), (pending) =>
      this.context.store.write(async ({ submissions, operations }) => {
        const submission = { ...draft, ...signedFields(pending) };
        await submissions.add(submission);
        await operations.update(keys, () => ({ isInFlight: true, submittedAtMs: submission.signedAtMs }));
      }),
    );
    await this.broadcast(signed, keys.length, "sent");
  }

  /** Follows the transaction in flight, and says whether the next may be sent. */
  async settle(indexedBlock: number): Promise<boolean> {
    const { store } = this.context;
    const submission = await store.submissions.get(this.chain.name);
    if (submission === undefined) return true;
    const isHalted = await store.alerts.isHalted({ origin: submission.origin, destination: submission.chain });
    if (isHalted || submission.account !== this.address) return this.release("abandoned");

    const fate = await this.sender.fateOf(this.pendingOf(submission), indexedBlock);
    if (fate.kind === "waiting") return this.pursue(submission, fate.nextNonce);
    if (fate.kind === "displaced") return this.release("displaced");
    // Until its logs are in the store, its operations would look undelivered.
    if (fate.kind === "unreported" || Number(fate.receipt.blockNumber) > indexedBlock) return false;
    const { receipt } = fate;
    return Number(receipt.status) === 1 ? this.release("mined") : this.release("reverted", failureOfReceipt(receipt));
  }

  /** Sends a transaction that is not mined yet again, if there is reason to. */
  private async pursue(submission: Submission, nonce: number): Promise<boolean> {
    const isOverdue = Date.now() - submission.signedAtMs >= this.config.resendAfterMs;
    // A lower nonce means that a reorg took an earlier transaction away, and this one could never be mined.
    const isAhead = nonce < submission.nonce;
    if (this.reception === "refused" && isOverdue) {
      // Its price is not the trouble, so raising that would only cost money. The next has the same nonce.
      return this.release("abandoned");
    }
    if (!isAhead && (this.reception === "unknown" || this.reception === "refused")) {
      await this.resend(submission, "repeated");
    } else if (isAhead || isOverdue || this.reception === "underpriced") {
      const fees = await this.sender.chooseFees(submission);
      const isSame = Object.entries(fees).every(([name, fee]) => submission[name as keyof typeof fees] === fee);
      // At the cap there is nothing new to offer, and the same is offered again only now and then.
      if (isAhead || isOverdue || !isSame) await this.resend({ ...submission, nonce, ...fees }, "replaced");
    }
    return false;
  }

  private async resend(submission: Submission, event: "replaced" | "repeated"): Promise<void> {
    const signed = await this.sender.sign(this.pendingOf(submission), async (pending) => {
      const next = { ...submission, ...signedFields(pending) };
      if (event === "repeated") next.signedAtMs = submission.signedAtMs;
      if (event === "repeated" && next.txHashes === submission.txHashes) return;
      await this.context.store.write(({ submissions }) => submissions.update(next));
    });
    await this.broadcast(signed, (JSON.parse(submission.operationKeys) as string[]).length, event);
  }

  /** The logs say what became of each operation. One that they leave undelivered goes back to its lane. */
  private async release(event: "mined" | "reverted" | "displaced" | "abandoned", failure?: Failure): Promise<true> {
    const { store, log, metrics } = this.context;
    const nowMs = Date.now();
    await store.write(async ({ submissions, operations }) => {
      const keys = await submissions.remove(this.chain.name);
      await operations.update(keys, (operation) => {
        const changes = { isInFlight: false, ...(failure && afterFailure(operation, keys.length, failure)) };
        return { ...changes, ...postponed({ ...operation, ...changes }, this.config, nowMs) };
      });
    });
    metrics.transactions.inc({ chain: this.chain.name, event });
    log[event === "mined" ? "info" : "warn"]({ chain: this.chain.name, error: failure?.words }, `transaction ${event}`);
    return true;
  }

  private async broadcast(
    signed: SignedTransaction,
    transfers: number,
    event: "sent" | "replaced" | "repeated",
  ): Promise<void> {
    const { log, metrics } = this.context;
    try {
      await this.sender.broadcast(signed);
    } catch (error) {
      this.reception = receptionOf(error);
      throw error;
    }
    this.reception = "accepted";
    metrics.transactions.inc({ chain: this.chain.name, event });
    const { txHash, pending } = signed;
    log.info({ chain: this.chain.name, txHash, nonce: pending.nonce, transfers }, `transaction ${event}`);
  }

  private pendingOf(submission: Omit<Submission, "signedAtMs">): PendingTransaction {
    const { account: from, txHashes } = submission;
    const to = this.chain.config.bridge;
    return { ...submission, from, to, valueRpc: 0n, txHashes: JSON.parse(txHashes) as string[] };
  }
}
