import { ZeroAddress } from "ethers";

import { formatAmount } from "../../amounts";
import { price, type Terms } from "./terms";
import type { Chain } from "../chain/chain";
import type { Context } from "../context";
import { ApiError } from "../http/api-error";
import { clockOf } from "../store/cursors";
import type { Intent } from "../store/schema";
import { fits } from "../intents/matching";
import { checkSignature, type SignatureVerdict, type SignedIntent, toIntent } from "../intents/signed-intent";

const LANE = { origin: "goliath", destination: "ethereum" } as const;

/** With the two caps below, this bounds the disk that unpaid intents take. */
const MAX_DEADLINE_SECONDS = 86_400;
const MAX_UNUSED_PER_SENDER = 100;

const SIGNATURE_ERRORS: Record<Exclude<SignatureVerdict, "valid">, ConstructorParameters<typeof ApiError>> = {
  malformed: ["SIGNATURE_INVALID", "signature: it is not a valid signature"],
  mismatch: ["SIGNATURE_MISMATCH", "signature: senderAddress did not sign these fields"],
  wrongDomain: ["SIGNATURE_DOMAIN_REJECTED", "signature: sign with Goliath's chain id and no verifying contract"],
  undeployed: ["SIGNATURE_VERIFICATION_UNAVAILABLE", "A smart account must be deployed before it can sign"],
};

/** Takes in intents and binds. It pairs nothing: the indexer does that, from what is stored here. */
export class IntentDesk {
  private readonly goliath: Chain;

  constructor(
    private readonly context: Context,
    private readonly terms: Terms,
    private readonly maxUnused: number,
  ) {
    this.goliath = context.topology.get("goliath");
  }

  /** Stores an intent unless the contract would refuse its transfer. Posting the same one again changes nothing. */
  async accept(signed: SignedIntent): Promise<Intent> {
    const { intents, queries } = this.context.store;
    const intent = toIntent(signed, this.goliath.config.chainId);
    const now = await this.now();
    if (intent.deadline < now) throw new ApiError("DEADLINE_EXPIRED", "deadline: it has passed, so sign a later one");
    if (intent.deadline > now + MAX_DEADLINE_SECONDS) {
      throw new ApiError("VALIDATION_ERROR", "deadline: expected a time in seconds, at most 24 hours ahead");
    }
    await this.checkSigned(signed);

    const earlier = await intents.ofSenderBy(intent.sender, "idempotencyKey", intent.idempotencyKey);
    if (earlier?.digest === intent.digest) return earlier;
    if (earlier) throw new ApiError("VALIDATION_ERROR", "idempotencyKey: the sender has used it for another intent");
    if (await this.goliath.bridge.isReserved(intent.recipient)) {
      throw new ApiError(
        "VALIDATION_ERROR",
        "recipientAddress: the zero address, a bridge or a token would lose the funds",
      );
    }
    // The contract has already accepted a transfer that is waiting, whatever it would say now.
    const isPaid = (await queries.unaddressed()).some((operation) => fits(intent, operation));
    if (!isPaid) await this.checkAmount(intent);
    await this.checkRoom(intent, isPaid);
    return intents.add(intent);
  }

  /** Notes which transaction an intent is meant for. It may not be mined yet, and a repeat is harmless. */
  async bind(intentId: string, sender: string, txHash: string): Promise<void> {
    const { intents, queries } = this.context.store;
    const intent = await intents.by("id", intentId);
    if (intent === undefined) throw new ApiError("INTENT_NOT_FOUND", "intentId: there is no such intent");
    if (intent.sender !== sender) throw new ApiError("SENDER_MISMATCH", "senderAddress: it is not the intent's sender");

    const transfers = await queries.byTxHash(txHash);
    if (intent.boundTxHash === txHash || transfers.some(({ key }) => key === intent.operationKey)) return;
    if (intent.boundTxHash !== null)
      throw new ApiError("INTENT_ALREADY_BOUND", "The intent is bound to another transaction");
    if (intent.operationKey !== null)
      throw new ApiError("INTENT_NOT_PENDING", "The intent has paid another transaction");
    if (intent.deadline < (await this.now()) && !transfers.some((transfer) => fits(intent, transfer))) {
      throw new ApiError("INTENT_EXPIRED", "The intent's deadline has passed: sign a new one");
    }
    if (transfers.length > 0 && transfers.every((transfer) => transfer.sender !== sender)) {
      throw new ApiError("SENDER_MISMATCH", "originTxHash: the transfer in it is someone else's");
    }
    // Only the sender's own intents count here, so that a stranger's bind blocks nothing.
    const isSpokenFor = transfers.length > 0 && transfers.every(({ recipient }) => recipient !== null);
    const rival = await intents.ofSenderBy(sender, "boundTxHash", txHash);
    if (isSpokenFor || (rival && rival.id !== intentId)) {
      throw new ApiError("DUPLICATE_ORIGIN_TX", "originTxHash: it already belongs to another intent");
    }
    // If a request has bound it in the meantime, the checks above now have the answer.
    if (!(await intents.bind(intentId, txHash))) await this.bind(intentId, sender, txHash);
  }

  private async now(): Promise<number> {
    return clockOf(await this.context.store.cursors.get("goliath"));
  }

  private async checkSigned(signed: SignedIntent): Promise<void> {
    const verdict = await checkSignature(this.goliath, signed).catch(() => {
      throw new ApiError("SIGNATURE_VERIFICATION_UNAVAILABLE", "Goliath is not answering: try again");
    });
    if (verdict !== "valid") throw new ApiError(...SIGNATURE_ERRORS[verdict]);
  }

  private async checkAmount({ amountAtomic }: Intent): Promise<void> {
    const { bridge } = this.goliath;
    const home = this.context.topology.get("ethereum");
    const [routes, isPaused, locked, held, isHalted] = await Promise.all([
      this.terms.routesOf(LANE),
      bridge.isOutboundPaused(),
      bridge.getLockedTokens(home.kind, ZeroAddress),
      bridge.held(ZeroAddress),
      this.context.store.alerts.isHalted(LANE),
    ]);
    const route = routes.find(({ token }) => token === ZeroAddress);
    if (!route?.isOutboundOpen || isPaused || isHalted)
      throw new ApiError("SERVICE_PAUSED", "XCN withdrawals are paused");
    if (price(route, BigInt(amountAtomic), "amountAtomic").gross > locked - held) {
      const bridgedIn = formatAmount(locked - held, route.decimals);
      throw new ApiError(
        "VALIDATION_ERROR",
        `amountAtomic: only ${bridgedIn} XCN has been bridged in, and no more can leave`,
      );
    }
  }

  /** Keys are free, so past the cap only a sender who has the XCN, or has sent it, gets one of as many places again. */
  private async checkRoom({ sender, valueRpc }: Intent, isPaid: boolean): Promise<void> {
    const { intents } = this.context.store;
    if ((await intents.unusedOf([sender])).length >= MAX_UNUSED_PER_SENDER) {
      throw new ApiError(
        "RATE_LIMIT_EXCEEDED",
        `The sender has ${MAX_UNUSED_PER_SENDER} unpaid intents: let some expire`,
      );
    }
    const unused = await intents.countUnused();
    if (unused < this.maxUnused) return;
    if (unused < 2 * this.maxUnused && (isPaid || (await this.goliath.balanceRpc(sender)) >= valueRpc)) return;
    throw new ApiError("RATE_LIMIT_EXCEEDED", "Too many unpaid intents are stored: try again later");
  }
}
