import type { Chain } from "../../chain/chain";
import { betterOffer, firstOffer, readMarket } from "../../chain/fees";
import type { Key } from "../../chain/signer-field";
import { type PendingTransaction, TransactionSender } from "../../chain/transaction-sender";
import { CallBudget } from "../call-budget";
import type { Context } from "../context";
import { isOutbid, isRefusal, whyNotMined, whyTooDear } from "../delivery/not-taken";
import { variedGas } from "../delivery/offer-terms";

/** Three times what a pause takes. It is fixed, so that the first pause waits for no estimate. */
const PAUSE_GAS = 100_000n;

/** A pause that is not mined after this many polls is offered again, for more. */
const POLLS_BEFORE_RESEND = 6;

interface Offer {
  pending: PendingTransaction;
  atMs: number;
  /** Whether the node has a transaction with that nonce. */
  isTaken: boolean;
}

/**
 * Gets one bridge paused. Nothing is written down: a second pause does no harm, and after a restart the bridge itself says
 * whether one is still needed.
 */
export class Pauser {
  /** Whether the bridge was paused both ways when it was last asked. */
  isPaused = false;

  private readonly sender: TransactionSender;
  private readonly budget: CallBudget;
  private reopenedAtMs = 0;
  private refusals = 0;
  private offer: Offer | undefined;

  constructor(
    private readonly context: Context,
    readonly chain: Chain,
    private readonly key: Key,
  ) {
    this.sender = new TransactionSender(chain.node, key, chain.config);
    this.budget = new CallBudget(context, "pause");
  }

  /** For when no alarm stands. */
  standDown(): void {
    [this.isPaused, this.reopenedAtMs, this.offer] = [false, 0, undefined];
  }

  /**
   * Takes the next step towards a pause, and throws if something is in its way.
   * @param evidenceAtMs How recent the alarms' evidence is. An owner who has unpaused since may have mended the cause.
   */
  async round(evidenceAtMs: number): Promise<void> {
    if (this.isPaused && !this.budget.isDue) return;
    const { bridge } = this.chain;
    const reading = Promise.all([bridge.isInboundPaused(), bridge.isOutboundPaused()]);
    // A node that has run out of calls may still take a transaction.
    const pauses = await (this.isPaused ? reading : reading.catch(() => [false]));
    if (this.isPaused && pauses.includes(false)) this.reopenedAtMs = Date.now();
    this.isPaused = !pauses.includes(false);
    if (this.isPaused) {
      this.offer = undefined;
      this.budget.spend(pauses.length);
    } else if (evidenceAtMs >= this.reopenedAtMs) await this.send();
  }

  private async send(): Promise<void> {
    const { chain, sender, offer } = this;
    const isOverdue = Date.now() - (offer?.atMs ?? 0) >= POLLS_BEFORE_RESEND * this.context.pollIntervalMs;
    if (offer?.isTaken && !isOverdue) return;

    const from = await this.key.getAddress();
    const call = {
      from,
      to: chain.config.bridge,
      data: chain.bridge.interface.encodeFunctionData("pause", [true, true]),
    };
    const nonce = await sender.nextNonce(from);
    const rival = nonce === offer?.pending.nonce ? offer.pending : undefined;
    // The last one was mined and did not pause. If this key may not, another would only burn its gas.
    if (offer && !rival) await chain.rpc.call("eth_estimateGas", [call]);
    const market = await readMarket(chain.node);
    // It races a thief, so even the first offer is above the going rate. One that the node cannot take is not raised.
    const waiting = offer?.isTaken ? rival : undefined;
    const better = waiting && betterOffer(market, chain.config, waiting);
    const fees = better ?? waiting ?? (await sender.chooseFees(firstOffer(market, chain.config)));
    const gasLimit = variedGas(PAUSE_GAS, this.refusals);
    await this.broadcast({ ...fees, ...call, nonce, valueRpc: 0n, gasLimit, txHashes: [] });

    // It stays with the node, to be mined if it can be, but someone has to hear that the bridge is still open.
    const obstacle = waiting && !better ? whyNotMined(chain, market) : whyTooDear(chain, market);
    if (obstacle !== undefined) throw new Error(obstacle);
  }

  private async broadcast(draft: PendingTransaction): Promise<void> {
    const { chain, sender } = this;
    const signed = await sender.sign(draft, () => undefined);
    const latest: Offer = (this.offer = { pending: signed.pending, atMs: Date.now(), isTaken: false });
    await sender.broadcast(signed).catch(async (error: unknown) => {
      if (isRefusal(error)) this.refusals++;
      // Another transaction of this key's is waiting with that nonce, and the next offer has to outbid it.
      if (await isOutbid(sender, draft, error).catch(() => false)) Object.assign(latest, { isTaken: true, atMs: 0 });
      throw error;
    });
    latest.isTaken = true;
    this.context.log.warn({ chain: chain.name, txHash: signed.txHash, nonce: draft.nonce }, "pause sent");
  }
}
