import { isDeepStrictEqual } from "node:util";

import type { Chain, RpcReceipt } from "../../chain/chain";
import { betterOffer, firstOffer, type Market, readMarket } from "../../chain/fees";
import { type PendingTransaction, type SignedTransaction, TransactionSender } from "../../chain/transaction-sender";
import type { ChainName } from "../../sdk/chains";
import { faultOf } from "../../sdk/node-faults";
import type { RelayerConfig } from "../config";
import type { Context } from "../context";
import { isUnderWay, type Operation } from "../model";
import { JOBS, publicWords, reportStall } from "../stalls";
import type { Changes } from "../store/operations";
import type { Submission } from "../store/schema";
import { postponed } from "./backoff";
import { afterFailure, failureOfReceipt } from "./failed-batch";
import { isOutbid, isRefusal, whyNotMined, whyTooDear } from "./not-taken";
import { OfferTerms } from "./offer-terms";
import { countSpending, gasShareOf } from "./spending";

/** A call to the destination's bridge, and the operations that it carries. */
export interface Call {
  origin: ChainName;
  data: string;
  gasLimit: bigint;
  keys: string[];
}

type Ending = "mined" | "reverted" | "displaced" | "abandoned" | "refused";

/** What the node made of a transaction. Anything but these two is its refusal. */
type Reception = "unknown" | "accepted" | { error: unknown };

function keysOf({ operationKeys }: Submission): string[] {
  return JSON.parse(operationKeys) as string[];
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
  private readonly terms: OfferTerms;

  /** What the node made of the stored transaction. After a restart nobody knows, so it goes out again. */
  private reception: Reception = "unknown";

  constructor(
    private readonly context: Context,
    private readonly chain: Chain,
    private readonly config: RelayerConfig,
    private readonly address: string,
  ) {
    this.sender = new TransactionSender(chain.node, config.submitterKey);
    this.terms = new OfferTerms(config.maxBatchSize);
  }

  /** The most payouts that the next batch may have. */
  get maxPayouts(): number {
    return this.terms.maxPayouts;
  }

  async send({ origin, data, gasLimit: wanted, keys }: Call): Promise<void> {
    const { sender, chain, address, terms } = this;
    const [nonce, market] = await Promise.all([sender.nextNonce(address), readMarket(chain.node)]);
    const tooDear = whyTooDear(chain, market);
    if (tooDear !== undefined) throw new Error(tooDear);
    const [fees, gasLimit] = [firstOffer(market, chain.config, terms.isThrifty), terms.vary(wanted)];
    const draft = { chain: chain.name, origin, account: address, data, gasLimit, operationKeys: JSON.stringify(keys) };
    this.reception = "unknown";
    const signed = await sender.sign(this.pendingOf({ ...draft, nonce, ...fees, txHashes: "[]" }), (pending) =>
      this.context.store.write(async ({ submissions, operations }) => {
        const submission = { ...draft, ...signedFields(pending) };
        await submissions.add(submission);
        await operations.update(keys, () => ({
          isInFlight: true,
          setback: null,
          submittedAtMs: submission.signedAtMs,
        }));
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
    if (isHalted || submission.account !== this.address) return this.drop("abandoned");

    const fate = await this.sender.fateOf(this.pendingOf(submission), indexedBlock);
    if (fate.kind === "waiting") return this.pursue(submission, fate.nextNonce);
    if (fate.kind === "displaced") return this.drop("displaced");
    // Until its logs are in the store, its operations would look undelivered.
    if (fate.kind === "unreported" || Number(fate.receipt.blockNumber) > indexedBlock) return false;
    return this.conclude(submission, fate.receipt);
  }

  /** Sends a transaction that is not mined yet again, if there is reason to. */
  private async pursue(submission: Submission, nonce: number): Promise<boolean> {
    const { reception } = this;
    if (nonce < submission.nonce) {
      // A reorg took an earlier transaction away, and this one could never be mined.
      await this.resend({ ...submission, nonce, signedAtMs: Date.now() }, "replaced");
    } else if (reception === "unknown") {
      await this.resend(submission, "repeated");
    } else if (reception !== "accepted") {
      return this.answerRefusal(submission, reception.error);
    } else if (Date.now() - submission.signedAtMs >= this.config.resendAfterMs) {
      const market = await readMarket(this.chain.node);
      if (await this.outbid(submission, market)) return false;
      // The node may have dropped it.
      await this.resend({ ...submission, signedAtMs: Date.now() }, "repeated");
      await this.report(whyNotMined(this.chain, market));
    }
    return false;
  }

  /** Replaces a transaction at a higher price, and says whether the caps allowed one that could help. */
  private async outbid(submission: Submission, market: Market): Promise<boolean> {
    const fees = betterOffer(market, this.chain.config, submission);
    if (fees) await this.resend({ ...submission, ...fees, signedAtMs: Date.now() }, "replaced");
    return fees !== undefined;
  }

  /** A refused transaction is never offered again as it was. Whatever follows it has the same nonce. */
  private async answerRefusal(submission: Submission, error: unknown): Promise<boolean> {
    const fault = faultOf(error);
    const mayPriceHelp = await isOutbid(this.sender, this.pendingOf(submission), error);
    if (mayPriceHelp && (await this.outbid(submission, await readMarket(this.chain.node)))) return false;
    const keys = keysOf(submission);
    if (fault === "underpriced") this.terms.outpriced();
    const isLastResort = fault !== "underpriced" && !this.terms.shrink(keys.length);
    const words = `${this.chain.name} refused a transaction: ${publicWords(error)}`;
    // A lone operation makes way, since the refusal may be its own doing.
    await this.release("refused", words, (operation) => ({
      setback: words,
      ...(keys.length === 1 && postponed(operation, this.config, Date.now())),
    }));
    // A delayed operation has its own reason, and its recipient decides what its transaction costs.
    if ((await this.context.store.queries.byKeys(keys)).some(isUnderWay)) await this.report(words, isLastResort);
    return true;
  }

  private async resend(submission: Submission, event: "replaced" | "repeated"): Promise<void> {
    const { store } = this.context;
    const signed = await this.sender.sign(this.pendingOf(submission), async (pending) => {
      const next = { ...submission, ...signedFields(pending), signedAtMs: submission.signedAtMs };
      if (isDeepStrictEqual(next, await store.submissions.get(this.chain.name))) return;
      await store.write(({ submissions }) => submissions.update(next));
    });
    await this.broadcast(signed, keysOf(submission).length, event);
  }

  /** The logs say what became of each operation. One that they leave undelivered goes back to its lane. */
  private async conclude(submission: Submission, receipt: RpcReceipt): Promise<true> {
    const failure = Number(receipt.status) === 1 ? undefined : failureOfReceipt(receipt);
    const [count, nowMs, uncharged] = [keysOf(submission).length, Date.now(), new Array<Operation>()];
    await this.release(failure ? "reverted" : "mined", failure?.words, (operation) => {
      uncharged.push(operation);
      const changes = failure && {
        ...afterFailure(operation, count, failure),
        setback: count > 1 ? failure.words : null,
      };
      const gasSpent = operation.gasSpent + gasShareOf(receipt, count);
      return { ...changes, gasSpent, ...postponed({ ...operation, ...changes }, this.config, nowMs) };
    });
    countSpending(this.context.metrics, submission, receipt, uncharged);
    this.terms.grow();
    await this.report(undefined);
    return true;
  }

  private drop(ending: "displaced" | "abandoned"): Promise<true> {
    const nowMs = Date.now();
    return this.release(ending, undefined, (operation) => postponed(operation, this.config, nowMs));
  }

  private async release(
    event: Ending,
    error: string | undefined,
    change: (operation: Operation) => Changes,
  ): Promise<true> {
    const { store, log, metrics } = this.context;
    await store.write(async ({ submissions, operations }) => {
      const keys = await submissions.remove(this.chain.name);
      await operations.update(keys, (operation) => ({ isInFlight: false, ...change(operation) }));
    });
    metrics.transactions.inc({ chain: this.chain.name, event });
    // The loop has logged a refusal, once however often it comes.
    const level = event === "mined" ? "info" : event === "refused" ? "debug" : "warn";
    log[level]({ chain: this.chain.name, error }, `transaction ${event}`);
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
      this.reception = isRefusal(error) ? { error } : "unknown";
      throw error;
    }
    this.reception = "accepted";
    metrics.transactions.inc({ chain: this.chain.name, event });
    const { txHash, pending } = signed;
    log.info({ chain: this.chain.name, txHash, nonce: pending.nonce, transfers }, `transaction ${event}`);
    if (event !== "repeated") await this.report(undefined);
  }

  private report(message: string | undefined, isUrgent = false): Promise<void> {
    return reportStall(
      this.context,
      JOBS.submit(this.chain.name),
      message === undefined ? undefined : { message, isUrgent },
    );
  }

  private pendingOf(submission: Omit<Submission, "signedAtMs">): PendingTransaction {
    const { account: from, txHashes } = submission;
    const to = this.chain.config.bridge;
    return { ...submission, from, to, valueRpc: 0n, txHashes: JSON.parse(txHashes) as string[] };
  }
}
