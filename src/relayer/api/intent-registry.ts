import { ZeroAddress } from "ethers";

import { formatAmount } from "../../amounts";
import { isSystemAddress } from "../../amounts/goliath-facts";
import type { Chain } from "../../chain/chain";
import { BudgetedReading, CallBudget } from "../call-budget";
import type { Context } from "../context";
import { ApiError } from "../http/api-error";
import { fits } from "../intents/matching";
import { checkSignature, type SignatureVerdict, type SignedIntent, toIntent } from "../intents/signed-intent";
import { clockOf } from "../store/cursors";
import type { Intent } from "../store/schema";
import type { Records } from "../store/store";
import { CallAllowance } from "./call-allowance";
import { price, type Terms } from "./terms";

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

/** The stored intent that this one repeats, if any. */
async function findRepeat({ intents }: Records, intent: Intent): Promise<Intent | undefined> {
  const earlier = await intents.ofSenderBy(intent.sender, "idempotencyKey", intent.idempotencyKey);
  if (earlier === undefined || earlier.digest === intent.digest) return earlier;
  throw new ApiError("VALIDATION_ERROR", "idempotencyKey: the sender has used it for another intent");
}

async function checkCaps({ intents }: Records, { sender }: Intent, room: number): Promise<void> {
  if ((await intents.unusedOf(sender)).length >= MAX_UNUSED_PER_SENDER) {
    throw new ApiError(
      "RATE_LIMIT_EXCEEDED",
      `The sender has ${MAX_UNUSED_PER_SENDER} unpaid intents: let some expire`,
    );
  }
  if ((await intents.countUnused()) >= room) {
    throw new ApiError("RATE_LIMIT_EXCEEDED", "Too many unpaid intents are stored: try again later");
  }
}

/**
 * Takes in intents. It pairs nothing: the indexer does that, from what is stored here. Anyone can sign intents without
 * end, so none causes a call to Goliath that an allowance has not granted.
 */
export class IntentRegistry {
  private readonly goliath: Chain;
  private readonly withdrawableRpc: BudgetedReading<bigint>;
  private readonly recipientChecks: CallAllowance;
  private readonly lookups: CallAllowance;

  constructor(
    private readonly context: Context,
    private readonly terms: Terms,
    private readonly allowance: CallAllowance,
    private readonly maxUnused: number,
  ) {
    this.goliath = context.topology.get("goliath");
    this.recipientChecks = new CallAllowance(new CallBudget(context, "recipients"));
    this.lookups = new CallAllowance(new CallBudget(context, "lookups"));
    this.withdrawableRpc = new BudgetedReading(new CallBudget(context, "withdrawable"), async () => ({
      value: await this.readWithdrawableRpc(),
      calls: 2,
    }));
  }

  /** Stores an intent unless the contract would refuse its transfer. Posting the same one again changes nothing. */
  async accept(signed: SignedIntent, client: string): Promise<Intent> {
    const { store } = this.context;
    const intent = toIntent(signed, this.goliath.config.chainId);
    const now = clockOf(await store.cursors.get("goliath"));
    if (intent.deadline < now) throw new ApiError("DEADLINE_EXPIRED", "deadline: it has passed, so sign a later one");
    if (intent.deadline > now + MAX_DEADLINE_SECONDS) {
      throw new ApiError("VALIDATION_ERROR", "deadline: expected a time in seconds, at most 24 hours ahead");
    }
    const stored = await store.intents.by("digest", intent.digest);
    if (stored?.signature === signed.signature) return stored;
    await this.checkSigned(signed, client);

    const earlier = await findRepeat(store, intent);
    if (earlier) return earlier;
    if (await this.isReserved(intent.recipient, client)) {
      throw new ApiError(
        "VALIDATION_ERROR",
        "recipientAddress: the zero address, a system address, a bridge or a token would lose the funds",
      );
    }
    // The contract has already accepted a transfer that is waiting, whatever it would say now.
    const isPaid = (await store.queries.unaddressed()).some((operation) => fits(intent, operation));
    if (!isPaid) await this.checkAmount(intent, client);
    // No flood of other intents may keep XCN that has been sent from its recipient.
    const room = isPaid ? Infinity : await this.roomFor(intent, client);

    // In one transaction, so that requests which arrive together cannot all pass the checks.
    return store.write(async (records) => {
      const repeat = await findRepeat(records, intent);
      if (repeat) return repeat;
      await checkCaps(records, intent, room);
      return records.intents.add(intent);
    });
  }

  private async checkSigned(signed: SignedIntent, client: string): Promise<void> {
    const charge = (method: string): void => (method === "eth_call" ? this.allowance : this.lookups).take(client);
    const verdict = await checkSignature(this.goliath, signed, charge).catch((error: unknown) => {
      if (error instanceof ApiError) throw error;
      throw new ApiError("SIGNATURE_VERIFICATION_UNAVAILABLE", "Goliath is not answering: try again");
    });
    if (verdict !== "valid") throw new ApiError(...SIGNATURE_ERRORS[verdict]);
  }

  /** Only the contract knows the bridges and tokens of the past. Where it is not asked here, the attesters still ask. */
  private async isReserved(recipient: string, client: string): Promise<boolean> {
    const bridges = this.context.topology.chains.map(({ config }) => config.bridge);
    const tokens = (await this.terms.routesOf(LANE)).flatMap(({ token, remoteToken }) => [token, remoteToken]);
    const known = [ZeroAddress, ...bridges, ...tokens];
    if (isSystemAddress(recipient) || known.some((address) => address.toLowerCase() === recipient)) return true;
    return this.recipientChecks.tryTake(client) && this.goliath.bridge.isReserved(recipient);
  }

  private async checkAmount({ amountAtomic }: Intent, client: string): Promise<void> {
    const route = (await this.terms.routesOf(LANE)).find(({ token }) => token === ZeroAddress);
    if (route === undefined) throw new ApiError("SERVICE_PAUSED", "XCN is closed in this direction");
    await this.terms.checkOpen(LANE, route);
    const { gross } = price(route, BigInt(amountAtomic), "amountAtomic");
    if (gross <= (await this.withdrawableRpc.get())) return;

    // More may have been bridged in since the last reading.
    this.allowance.take(client, 2);
    const withdrawableRpc = await this.readWithdrawableRpc();
    if (gross <= withdrawableRpc) return;
    const bridgedIn = formatAmount(withdrawableRpc, route.decimals);
    throw new ApiError(
      "VALIDATION_ERROR",
      `amountAtomic: only ${bridgedIn} XCN has been bridged in, and no more can leave`,
    );
  }

  private async readWithdrawableRpc(): Promise<bigint> {
    const { bridge } = this.goliath;
    const home = this.context.topology.get("ethereum");
    const [locked, held] = await Promise.all([
      bridge.getLockedTokens(home.kind, ZeroAddress),
      bridge.held(ZeroAddress),
    ]);
    return locked - held;
  }

  /** Keys are free, so past the cap only a sender who has the XCN gets one of as many places again. */
  private async roomFor({ sender, valueRpc }: Intent, client: string): Promise<number> {
    if ((await this.context.store.intents.countUnused()) < this.maxUnused) return this.maxUnused;
    this.lookups.take(client);
    return (await this.goliath.balanceRpc(sender)) >= valueRpc ? 2 * this.maxUnused : this.maxUnused;
  }
}
