import { isDeepStrictEqual } from "node:util";

import { messageOf } from "../../amounts/errors";
import { waitsOf } from "../../chain/finality";
import { inParallel } from "../../chain/in-parallel";
import { type LaneId, laneName } from "../../chain/lane-id";
import type { Key } from "../../chain/signer-field";
import { keyOf } from "../../chain/transfer-key";
import { routeIdOf } from "../../sdk/nonce";
import type { Context } from "../context";
import { leadsToFinalChain } from "../forwarding";
import { fits } from "../intents/matching";
import { objectionTo, toIntent } from "../intents/signed-intent";
import type { Operation } from "../model";
import { clockOf } from "../store/cursors";
import type { Cursor } from "../store/schema";
import { isBacked } from "./backing";
import { readLoggedMetadata } from "./logged-metadata";
import {
  type AttestationAnswer,
  type AttestationRequest,
  type AttesterClient,
  type Claim,
  returnOf,
  typedDataOf,
} from "./requests";
import { describeUse, findStop, isSettledByHand, knowsPayouts } from "./stopped-routes";

type Request<Kind> = Extract<AttestationRequest, { kind: Kind }>;
type Refusal = Extract<AttestationAnswer, { refusal: string }>;

const UNCONFIRMED = "its origin chain has not confirmed such a transfer";
const UNBACKED = "it returns or forwards a transfer that was never sent";
const SPENT = "the intent is not this transfer's";

/** Signs what its own index confirms, and nothing else. The relayer's own key goes through the same checks. */
export class Attester implements AttesterClient {
  readonly label = "own key";

  constructor(
    private readonly context: Context,
    private readonly key: Key,
  ) {}

  /** Rejects while a remote signer is out of reach, so that health says so before any transfer waits. */
  async address(): Promise<string> {
    await this.key.probe?.();
    return (await this.key.getAddress()).toLowerCase();
  }

  async attest(request: AttestationRequest): Promise<AttestationAnswer> {
    const refusal = await this.check(request);
    if (refusal) return { spent: [], ...refusal };
    return { signature: await this.key.signTypedData(...typedDataOf(this.context.topology, request)) };
  }

  private async check(request: AttestationRequest): Promise<Refusal | undefined> {
    const { topology, store } = this.context;
    if (!topology.hasLane(request)) return { refusal: `there is no lane ${laneName(request)}`, nonces: [] };
    if (await store.alerts.isHalted(request)) return { refusal: `${laneName(request)} is stopped`, nonces: [] };
    const asRefusal = (refusal?: string): Refusal | undefined =>
      refusal === undefined ? undefined : { refusal, nonces: [] };
    if (request.kind === "metadata") return asRefusal(await this.checkMetadata(request));
    if (request.kind === "return") {
      return (await this.checkRoutes(request, [request.transfer])) ?? asRefusal(await this.checkReturn(request));
    }
    const claims = request.kind === "batch" ? request.claims : [request.claim];
    return (await this.checkRoutes(request, claims)) ?? this.checkClaims(request, claims);
  }

  /** Nothing is signed on a route until every payout there is known, and has an equal transfer at the origin. */
  private async checkRoutes(lane: LaneId, transfers: { nonce: bigint }[]): Promise<Refusal | undefined> {
    const { context } = this;
    if (!(await knowsPayouts(context, lane))) {
      return { refusal: `the payouts on ${lane.destination} have not been read up to now`, nonces: [] };
    }
    const nonces = transfers.map(({ nonce }) => nonce);
    const byHand = nonces.filter((nonce) => isSettledByHand(context, lane, nonce));
    if (byHand.length > 0) return { refusal: `transfer ${byHand[0]}: it is settled by hand`, nonces: byHand };

    let refusal: Refusal | undefined;
    for (const [routeId, nonce] of new Map(nonces.map((each) => [routeIdOf(each), each]))) {
      const stop = await findStop(context, lane, nonce);
      if (stop === undefined) continue;
      refusal ??= { refusal: `transfer ${nonce}: its route is stopped, since ${describeUse(lane, stop)}`, nonces: [] };
      refusal.nonces.push(...nonces.filter((each) => routeIdOf(each) === routeId));
    }
    return refusal;
  }

  private async checkClaims(lane: Request<"batch" | "transfer">, claims: Claim[]): Promise<Refusal | undefined> {
    const { queries, cursors } = this.context.store;
    const stored = await queries.byKeys(claims.map(({ nonce }) => keyOf(lane.origin, nonce)));
    const confirmed = stored.filter(({ isFinal, destination }) => isFinal && destination === lane.destination);
    const operations = new Map(confirmed.map((operation) => [operation.nonce, operation]));
    const cursor = await cursors.get(lane.origin);

    const verdicts = await inParallel(claims, async (claim) => {
      const operation = operations.get(claim.nonce);
      return { nonce: claim.nonce, reason: operation ? await this.checkClaim(claim, operation, cursor) : UNCONFIRMED };
    });
    const refused = verdicts.filter(({ reason }) => reason !== undefined);
    const [first] = refused;
    if (first === undefined) return undefined;
    const spent = refused.filter(({ reason }) => reason === SPENT).map(({ nonce }) => nonce);
    const nonces = refused.map(({ nonce }) => nonce);
    return { refusal: `transfer ${first.nonce}: ${first.reason}`, nonces, spent };
  }

  private async checkClaim(
    claim: Claim,
    operation: Operation,
    cursor: Cursor | undefined,
  ): Promise<string | undefined> {
    if (claim.token !== operation.destinationToken || claim.amount !== operation.output) return UNCONFIRMED;
    const { config } = this.context.topology.get(operation.origin);
    const { holdEndTime, awaitsFinality } = waitsOf(config, cursor?.finalizedBlock ?? -1, operation);
    if (awaitsFinality) return "its block is not finalized yet";
    if (clockOf(cursor) < (holdEndTime ?? 0)) return "its withdrawal delay has not ended";
    if (!(await isBacked(this.context.store.queries, operation))) return UNBACKED;
    const destination = this.context.topology.get(operation.destination);
    if (!(await leadsToFinalChain(destination, operation))) return "BridgeLock would not forward it to its chain";
    if (operation.needsIntent) return this.checkIntent(claim, operation);
    return claim.recipient === operation.recipient ? undefined : UNCONFIRMED;
  }

  /** Also spends the intent, so that no relayer can have it pay a second transfer. */
  private async checkIntent({ intent: signed, recipient }: Claim, operation: Operation): Promise<string | undefined> {
    const { topology, store } = this.context;
    const goliath = topology.get("goliath");
    if (signed?.recipientAddress !== recipient) return "no intent names that recipient";
    const intent = toIntent(signed, goliath.config.chainId);
    if (!fits(intent, operation)) return "the intent's sender, amount or deadline does not fit it";

    const stored = await store.intents.by("digest", intent.digest);
    if (stored && stored.operationKey !== operation.key) return SPENT;
    // Spent on a transfer that is over, it would be lost to the one that it was signed for.
    if (!stored && operation.task === null) return "it is already settled";
    // Asked every time, since a smart account can take its signature back. One that makes the node fail holds up only
    // its own transfer.
    const objection = await objectionTo(goliath, signed).catch(
      (error: unknown) => `its intent cannot be checked: ${messageOf(error)}`,
    );
    if (objection !== undefined) return objection;
    const { operationKey } = stored ?? (await store.intents.add({ ...intent, operationKey: operation.key }));
    return operationKey === operation.key ? undefined : SPENT;
  }

  /** The contract enforces the wait from `sentAt`. Checking it here too keeps a signature from existing early. */
  private async checkReturn({
    origin,
    destination,
    transfer,
    senderChain,
  }: Request<"return">): Promise<string | undefined> {
    const { topology, store } = this.context;
    const operation = await store.queries.byKey(keyOf(origin, transfer.nonce));
    if (!operation?.isFinal || operation.destination !== destination) return UNCONFIRMED;
    const first = await store.queries.firstLegOf(operation);
    if (first === undefined) return UNBACKED;
    const expected = returnOf(operation, first);
    if (!isDeepStrictEqual({ ...transfer }, expected.transfer) || senderChain !== expected.senderChain)
      return UNCONFIRMED;
    if (first.returnOf !== null) return "it is itself a return";
    if (!(await isBacked(store.queries, operation))) return UNBACKED;
    if (operation.task === null) return "it is already settled";
    const returnDelay = Number(await topology.get(destination).bridge.returnDelay());
    const now = clockOf(await store.cursors.get(destination));
    return now < operation.blockTime + returnDelay ? "it has not waited long enough" : undefined;
  }

  private async checkMetadata({ origin, txHash, metadata }: Request<"metadata">): Promise<string | undefined> {
    const logged = await readLoggedMetadata(this.context.topology.get(origin), txHash);
    const isLogged = logged?.isFinal && logged.tokens.some((token) => isDeepStrictEqual(token, metadata));
    return isLogged ? undefined : "its origin chain has not confirmed such a LogMetadata";
  }
}
