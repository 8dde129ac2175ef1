import { once } from "node:events";

import { recoverAddress, Signature } from "ethers";

import { messageOf } from "../../amounts/errors";
import type { Chain } from "../../chain/chain";
import { joinSignatures } from "../../sdk/attestation";
import { backoffMs, sleep } from "../../sdk/waiting";
import type { Context } from "../context";
import { fits } from "../intents/matching";
import { toSignedIntent } from "../intents/signed-intent";
import type { Operation } from "../model";
import {
  type AttestationAnswer,
  type AttestationRequest,
  type AttesterClient,
  type Claim,
  digestOf,
  payoutOf,
} from "./requests";

type Refusal = Extract<AttestationAnswer, { refusal: string }>;

/** Too few attesters signed. */
export class NoQuorum extends Error {
  /** `nonces` are the transfers that some attester objected to. The rest of a batch may do better without them. */
  constructor(
    message: string,
    readonly nonces: ReadonlySet<bigint>,
    /** Those whose intent so many attesters have spent on another transfer that it can never have a quorum. */
    readonly spent: ReadonlySet<bigint>,
  ) {
    super(message);
  }
}

interface AttesterSet {
  members: Set<string>;
  threshold: number;
}

async function readAttesterSet({ bridge }: Chain): Promise<AttesterSet> {
  const [members, threshold] = await Promise.all([bridge.getAttesters(), bridge.threshold()]);
  return { members: new Set(members.map((member) => member.toLowerCase())), threshold: Number(threshold) };
}

/** Gathers signatures from whichever attesters a destination's contract knows now. */
export class Quorum {
  private readonly sets = new Map<Chain, { set: AttesterSet; atMs: number }>();

  constructor(
    private readonly context: Context,
    private readonly attesters: readonly AttesterClient[],
  ) {}

  /** An operation's payout, with its intent if it has one. */
  async claimOf(operation: Operation): Promise<Claim> {
    const intents = operation.needsIntent ? await this.context.store.intents.paying([operation.key]) : [];
    const intent = intents.find((each) => fits(each, operation) && each.recipient === operation.recipient);
    return { ...payoutOf(operation), intent: intent && toSignedIntent(intent) };
  }

  /** Asks every attester at once, and resolves with `signatureData` as soon as enough have signed. */
  async gather(request: AttestationRequest, setAgePolls = 1): Promise<string> {
    const { topology, metrics } = this.context;
    const { members, threshold } = await this.attesterSetOf(topology.get(request.destination), setAgePolls);
    const digest = digestOf(topology, request);
    const signatures = new Map<string, string>();
    // Each attester's latest word, since one that has refused is asked again.
    const objections = new Map<AttesterClient, Omit<Refusal, "refusal"> & { words: string }>();

    const ask = async (attester: AttesterClient): Promise<"signed" | "refused"> => {
      const answer = await attester.attest(request);
      if ("refusal" in answer) {
        objections.set(attester, { ...answer, words: answer.refusal });
        return "refused";
      }
      // One signature that the contract would not take reverts the batch, so each is made canonical and checked.
      const signature = Signature.from(answer.signature);
      const signer = recoverAddress(digest, signature).toLowerCase();
      if (!signature.isValid() || !members.has(signer))
        throw new Error(`${signer} is not an attester on ${request.destination}`);
      signatures.set(signer, signature.serialized);
      objections.delete(attester);
      return "signed";
    };

    const over = new AbortController();
    let unheard = this.attesters.length;
    const keepAsking = async (attester: AttesterClient): Promise<void> => {
      for (let round = 0; !over.signal.aborted; round++) {
        const result = await ask(attester).catch((error: unknown) => {
          objections.set(attester, { nonces: [], words: messageOf(error) });
          return "failed";
        });
        metrics.attestations.inc({ attester: attester.label, result });
        if (round === 0) unheard--;
        if (signatures.size >= threshold || unheard === 0) over.abort();
        if (result !== "refused") return;
        // It may be only a moment behind, and one that hangs must not make the lane wait out its time-out.
        await sleep(Math.min(backoffMs(round), this.context.pollIntervalMs), over.signal).catch(() => undefined);
      }
    };
    const ended = once(over.signal, "abort");
    for (const attester of this.attesters) void keepAsking(attester);
    await ended;

    if (signatures.size < threshold) {
      const refusals = [...objections.values()];
      const nonces = new Set(refusals.flatMap((refusal) => refusal.nonces));
      const spare = Math.max(this.attesters.length - threshold, 0);
      const spent = [...nonces].filter(
        (nonce) => refusals.filter((each) => each.spent?.includes(nonce)).length > spare,
      );
      const lines = [...objections].map(([{ label }, { words }]) => `${label}: ${words}`);
      const message = [`${signatures.size} of ${threshold} signatures`, ...lines.sort()].join("; ");
      throw new NoQuorum(message, nonces, new Set(spent));
    }
    return joinSignatures([...signatures].slice(0, threshold).map(([signer, signature]) => ({ signer, signature })));
  }

  /** What keeps each attester from counting on a chain, and whether the others are enough. */
  async survey(chain: Chain): Promise<{ faults: string[]; isEnough: boolean; threshold: number }> {
    const { members, threshold } = await readAttesterSet(chain);
    const [faults, usable] = [new Array<string>(), new Set<string>()];
    await Promise.all(
      this.attesters.map(async (attester) => {
        try {
          const address = await attester.address();
          if (members.has(address)) usable.add(address);
          else faults.push(`${attester.label}: ${address} is not an attester on ${chain.name}`);
        } catch (error) {
          faults.push(`${attester.label}: ${messageOf(error)}`);
        }
      }),
    );
    return { faults: faults.sort(), isEnough: usable.size >= threshold, threshold };
  }

  /** Read at most once a poll, since the search for a payout that sinks a batch gathers many times in a row. */
  private async attesterSetOf(chain: Chain, maxAgePolls: number): Promise<AttesterSet> {
    const last = this.sets.get(chain);
    if (last && Date.now() - last.atMs < maxAgePolls * this.context.pollIntervalMs) return last.set;
    const set = await readAttesterSet(chain);
    this.sets.set(chain, { set, atMs: Date.now() });
    return set;
  }
}
