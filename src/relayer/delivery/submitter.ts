import { computeAddress, keccak256, SigningKey, Transaction } from "ethers";

import { messageOf } from "../../amounts/errors";
import type { Chain, RpcReceipt } from "../../chain/chain";
import type { ChainName } from "../../sdk/chains";
import type { RelayerConfig } from "../config";
import type { Context } from "../context";
import type { Submission } from "../store/schema";
import { postponed } from "./backoff";
import { chooseFees } from "./fees";

const UNDERPRICED = /underpriced|too low for|price.* below|less than block base fee|(fee|price) too low/i;
const ALREADY_KNOWN = /already known|known transaction|already imported/i;

/** A call to the destination's bridge, and the operations that it carries. */
export interface Call {
  origin: ChainName;
  data: string;
  gasLimit: bigint;
  keys: string[];
}

/**
 * Gets one transaction at a time mined on a chain. Goliath has no mempool to queue more in, and a batch fills most of
 * what a block takes. The nonce is always the chain's, so no cached one can run ahead.
 */
export class Submitter {
  private readonly address: string;
  private readonly key: SigningKey;

  /** What the node made of the stored transaction. After a restart nobody knows, so it goes out again. */
  private reception: "unknown" | "accepted" | "underpriced" | "refused" = "unknown";

  constructor(
    private readonly context: Context,
    private readonly chain: Chain,
    private readonly config: RelayerConfig,
  ) {
    this.key = new SigningKey(config.submitterKey);
    this.address = computeAddress(this.key).toLowerCase();
  }

  /** Writes the transaction down, and only then broadcasts it. */
  async send({ origin, data, gasLimit, keys }: Call): Promise<void> {
    const [nonce, fees] = await Promise.all([this.chain.nextNonce(this.address), chooseFees(this.chain)]);
    const draft = { chain: this.chain.name, origin, account: this.address, nonce, data, gasLimit, ...fees };
    const submission = this.signed({ ...draft, txHashes: "[]", operationKeys: JSON.stringify(keys) });
    this.reception = "unknown";
    await this.context.store.write(async ({ submissions, operations }) => {
      await submissions.add(submission);
      await operations.update(keys, () => ({ isInFlight: true, submittedAtMs: submission.signedAtMs }));
    });
    await this.broadcast(submission, "sent");
  }

  /** Follows the transaction in flight, and says whether the next may be sent. */
  async settle(indexedBlock: number): Promise<boolean> {
    const { store } = this.context;
    const submission = await store.submissions.get(this.chain.name);
    if (submission === undefined) return true;
    const isHalted = await store.alerts.isHalted({ origin: submission.origin, destination: submission.chain });
    if (isHalted || submission.account !== this.address) return this.release("abandoned");

    const nonce = await this.chain.nextNonce(this.address);
    if (nonce <= submission.nonce) return this.pursue(submission, nonce);
    // Until its logs are in the store, its operations would look undelivered.
    if ((await this.chain.nextNonce(this.address, indexedBlock)) <= submission.nonce) return false;
    const receipt = await this.findReceipt(submission);
    if (receipt === undefined) return this.release("displaced");
    return this.release(Number(receipt.status) === 1 ? "mined" : "reverted");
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
      await this.broadcast(submission, "repeated");
    } else if (isAhead || isOverdue || this.reception === "underpriced") {
      const fees = await chooseFees(this.chain, submission);
      const replacement = this.signed({ ...submission, nonce, ...fees });
      // At the cap there is nothing new to offer, and the same is offered again only now and then.
      if (!isAhead && !isOverdue && replacement.txHashes === submission.txHashes) return false;
      await this.context.store.write(({ submissions }) => submissions.update(replacement));
      await this.broadcast(replacement, "replaced");
    }
    return false;
  }

  /** The logs say what became of each operation. One that they leave undelivered goes back to its lane. */
  private async release(event: "mined" | "reverted" | "displaced" | "abandoned"): Promise<true> {
    const { store, log, metrics } = this.context;
    const nowMs = Date.now();
    await store.write(async ({ submissions, operations }) => {
      await operations.update(await submissions.remove(this.chain.name), (operation) => {
        const isCautious = operation.isCautious || event === "reverted";
        return { isInFlight: false, isCautious, ...postponed({ ...operation, isCautious }, this.config, nowMs) };
      });
    });
    metrics.transactions.inc({ chain: this.chain.name, event });
    log[event === "mined" ? "info" : "warn"]({ chain: this.chain.name }, `transaction ${event}`);
    return true;
  }

  private async broadcast(submission: Submission, event: "sent" | "replaced" | "repeated"): Promise<void> {
    const { log, metrics } = this.context;
    const raw = this.serialize(submission);
    try {
      await this.chain.rpc.call("eth_sendRawTransaction", [raw]);
    } catch (error) {
      this.reception = UNDERPRICED.test(messageOf(error)) ? "underpriced" : "refused";
      if (!ALREADY_KNOWN.test(messageOf(error))) throw error;
    }
    this.reception = "accepted";
    metrics.transactions.inc({ chain: this.chain.name, event });
    const transfers = (JSON.parse(submission.operationKeys) as string[]).length;
    log.info(
      { chain: this.chain.name, txHash: keccak256(raw), nonce: submission.nonce, transfers },
      `transaction ${event}`,
    );
  }

  private signed(draft: Omit<Submission, "signedAtMs">): Submission {
    const txHashes = new Set(JSON.parse(draft.txHashes) as string[]).add(keccak256(this.serialize(draft)));
    return { ...draft, txHashes: JSON.stringify([...txHashes]), signedAtMs: Date.now() };
  }

  /** Signing is deterministic, so the stored fields give the same bytes again. */
  private serialize({
    nonce,
    data,
    gasLimit,
    maxFeePerGas,
    maxPriorityFeePerGas,
  }: Omit<Submission, "signedAtMs">): string {
    const { chainId, bridge: to } = this.chain.config;
    const fees =
      maxPriorityFeePerGas === null
        ? { type: 0, gasPrice: maxFeePerGas }
        : { type: 2, maxFeePerGas, maxPriorityFeePerGas };
    const transaction = Transaction.from({ chainId, to, nonce, data, gasLimit, ...fees });
    transaction.signature = this.key.sign(transaction.unsignedHash);
    return transaction.serialized;
  }

  private async findReceipt({ txHashes }: Submission): Promise<RpcReceipt | undefined> {
    for (const txHash of (JSON.parse(txHashes) as string[]).reverse()) {
      const receipt = await this.chain.receipt(txHash);
      if (receipt !== null) return receipt;
    }
    return undefined;
  }
}
