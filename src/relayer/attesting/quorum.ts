import { recoverAddress, Signature } from "ethers";

import { messageOf } from "../../amounts/errors";
import type { Chain } from "../../chain/chain";
import { joinSignatures } from "../../sdk/attestation";
import type { Context } from "../context";
import { fits } from "../intents/matching";
import { toSignedIntent } from "../intents/signed-intent";
import type { Operation } from "../model";
import { type AttestationRequest, type AttesterClient, type Claim, digestOf, payoutOf } from "./requests";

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

async function readAttesterSet({ bridge }: Chain): Promise<{ members: Set<string>; threshold: number }> {
  const [members, threshold] = await Promise.all([bridge.getAttesters(), bridge.threshold()]);
  return { members: new Set(members.map((member) => member.toLowerCase())), threshold: Number(threshold) };
}

/** Gathers signatures from whichever attesters a destination's contract knows now. */
export class Quorum {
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
  async gather(request: AttestationRequest): Promise<string> {
    const { topology, metrics } = this.context;
    const { members, threshold } = await readAttesterSet(topology.get(request.destination));
    const digest = digestOf(topology, request);
    const signatures = new Map<string, string>();
    const [objections, nonces] = [new Array<string>(), new Set<bigint>()];

    const spentLists: bigint[][] = [];

    const ask = async (attester: AttesterClient): Promise<"signed" | "refused"> => {
      const answer = await attester.attest(request);
      if ("refusal" in answer) {
        objections.push(`${attester.label}: ${answer.refusal}`);
        for (const nonce of answer.nonces) nonces.add(nonce);
        spentLists.push(answer.spent ?? []);
        return "refused";
      }
      // One signature that the contract would not take reverts the batch, so each is made canonical and checked.
      const signature = Signature.from(answer.signature);
      const signer = recoverAddress(digest, signature).toLowerCase();
      if (!signature.isValid() || !members.has(signer))
        throw new Error(`${signer} is not an attester on ${request.destination}`);
      signatures.set(signer, signature.serialized);
      return "signed";
    };

    await new Promise<void>((resolve) => {
      const asked = this.attesters.map(async (attester) => {
        const result = await ask(attester).catch((error: unknown) => {
          objections.push(`${attester.label}: ${messageOf(error)}`);
          return "failed";
        });
        metrics.attestations.inc({ attester: attester.label, result });
        if (signatures.size >= threshold) resolve();
      });
      void Promise.all(asked).then(() => resolve());
    });
    if (signatures.size < threshold) {
      const spare = Math.max(this.attesters.length - threshold, 0);
      const spent = [...nonces].filter((nonce) => spentLists.filter((list) => list.includes(nonce)).length > spare);
      const message = [`${signatures.size} of ${threshold} signatures`, ...objections.sort()].join("; ");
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
}
