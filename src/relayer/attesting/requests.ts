import { TypedDataEncoder } from "ethers";
import { z } from "zod";

import { MAX_UINT128 } from "../../amounts";
import { chainNameSchema } from "../../chain/chain-config";
import type { Topology } from "../../chain/topology";
import {
  ATTESTATION_TYPES,
  attestationDomain,
  type Payout,
  type TransferPayload,
  type TransferReturn,
} from "../../sdk/attestation";
import { type ChainName, CHAINS } from "../../sdk/chains";
import { addressText, hashText, unitsText } from "../http/fields";
import { signedIntentSchema } from "../intents/signed-intent";
import type { Operation } from "../model";

const uint64 = unitsText(2n ** 64n - 1n).transform(BigInt);
const uint128 = unitsText(MAX_UINT128).transform(BigInt);
const lane = { origin: chainNameSchema, destination: chainNameSchema };

const claimSchema = z.object({
  nonce: uint64,
  token: addressText,
  amount: uint128,
  recipient: addressText,
  intent: signedIntentSchema.optional(),
});

/** What a relayer asks an attester to sign. The attester believes none of it. */
export const attestationRequestSchema = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("batch"), ...lane, claims: z.array(claimSchema).min(1).max(250) }),
  z.object({ kind: z.literal("transfer"), ...lane, claim: claimSchema }),
  z.object({
    kind: z.literal("return"),
    ...lane,
    transfer: z.object({ nonce: uint64, token: addressText, amount: uint128, sender: addressText, sentAt: uint64 }),
    /** For a second leg: the chain on which its sender started the first. */
    senderChain: chainNameSchema.optional(),
  }),
  z.object({
    kind: z.literal("metadata"),
    ...lane,
    txHash: hashText,
    metadata: z.object({ token: z.string(), name: z.string(), symbol: z.string(), decimals: z.int().min(0).max(255) }),
  }),
]);

export const attestationAnswerSchema = z.union([
  z.object({ signature: z.string().regex(/^0x[\da-f]{130}$/) }),
  z.object({
    refusal: z.string(),
    nonces: z.array(uint64).max(250),
    /** Those of them whose intent this attester has spent on another transfer. */
    spent: z.array(uint64).max(250).optional(),
  }),
]);

/** A payout, with the intent that names its recipient where the origin's log does not. */
export type Claim = z.output<typeof claimSchema>;
export type AttestationRequest = z.output<typeof attestationRequestSchema>;

/** A signature, or why not and for which of the transfers. */
export type AttestationAnswer = z.output<typeof attestationAnswerSchema>;

/** An attester, in this process or another. */
export interface AttesterClient {
  label: string;
  address(): Promise<string>;
  attest(request: AttestationRequest): Promise<AttestationAnswer>;
}

/** The payout of an operation whose recipient is known. */
export function payoutOf({ key, nonce, destinationToken, output, recipient }: Operation): Payout {
  if (recipient === null) throw new Error(`Transfer ${key} has no recipient`);
  return { nonce, token: destinationToken, amount: output, recipient };
}

export type ReturnRequest = Extract<AttestationRequest, { kind: "return" }>;

/** The return of a leg to whoever sent the first, on the chain where they did. */
export function returnOf(leg: Operation, first: Operation): ReturnRequest {
  const { origin, destination, nonce, destinationToken: token, output: amount, blockTime } = leg;
  const transfer = { nonce, token, amount, sender: first.sender, sentAt: BigInt(blockTime) };
  return {
    kind: "return",
    origin,
    destination,
    transfer,
    senderChain: leg.forwardOf === null ? undefined : first.origin,
  };
}

/** The arguments of `returnTransfer` or, with a `senderChain`, of `returnForwarded`. */
export function returnArguments({ origin, transfer, senderChain }: ReturnRequest): {
  request: TransferReturn;
  senderChain?: number;
} {
  return {
    request: { originChain: CHAINS[origin].kind, ...transfer },
    senderChain: senderChain && CHAINS[senderChain].kind,
  };
}

export function payloadOf(origin: ChainName, { nonce, token, amount, recipient }: Payout): TransferPayload {
  const originChain = CHAINS[origin].kind;
  return {
    destinationNonce: nonce,
    originChain,
    originNonce: nonce,
    tokenAddress: token,
    amount,
    recipient,
    feeRecipient: "",
  };
}

/** The EIP-712 domain, types and value that an attester signs. */
export function typedDataOf(topology: Topology, request: AttestationRequest): Parameters<typeof TypedDataEncoder.hash> {
  const domain = attestationDomain(topology.get(request.destination).config);
  const originChain = CHAINS[request.origin].kind;
  switch (request.kind) {
    case "batch":
      return [domain, ATTESTATION_TYPES.PayoutBatch, { originChain, payouts: request.claims }];
    case "transfer":
      return [domain, ATTESTATION_TYPES.TransferPayload, payloadOf(request.origin, request.claim)];
    case "return": {
      const signed = returnArguments(request);
      return signed.senderChain === undefined
        ? [domain, ATTESTATION_TYPES.TransferReturn, signed.request]
        : [domain, ATTESTATION_TYPES.ForwardedReturn, signed];
    }
    case "metadata":
      return [domain, ATTESTATION_TYPES.TokenMetadata, request.metadata];
  }
}

/** The hash that the destination will check. */
export function digestOf(topology: Topology, request: AttestationRequest): string {
  return TypedDataEncoder.hash(...typedDataOf(topology, request));
}

/** A value as JSON carries it, with each bigint as decimal text. */
export function toJson(value: object): unknown {
  return JSON.parse(JSON.stringify(value, (_key, field: unknown) => (typeof field === "bigint" ? `${field}` : field)));
}
