import { getAddress } from "ethers";
import { z } from "zod";

import { readLoggedMetadata } from "../../attesting/logged-metadata";
import { NoQuorum, type Quorum } from "../../attesting/quorum";
import { type AttestationRequest, payloadOf } from "../../attesting/requests";
import type { Context } from "../../context";
import { ApiError } from "../../http/api-error";
import { clientOf } from "../../http/clients";
import { addressText, hashText } from "../../http/fields";
import type { Server } from "../../http/server";
import type { Operation } from "../../model";
import { clockOf } from "../../store/cursors";
import type { CallAllowance } from "../call-allowance";
import { PATHS } from "../paths";
import { answers, attestationSchema, tokenAttestationSchema } from "../schemas";
import { findOperation, operationQuerySchema } from "./operations";

/** For how many polls the attesters that a contract has named are taken to be the same, however many ask. */
const ATTESTER_SET_POLLS = 15;

function whyNotYet(operation: Operation, now: number): string | undefined {
  const { isFinal, awaitsFinality, task, status, destinationTxHash, recipient, holdEndTime } = operation;
  if (!isFinal || awaitsFinality) return "The transfer is still being confirmed";
  if (task === null) return `The transfer is already ${status}`;
  if (destinationTxHash !== null)
    return "The destination has the transfer already: if it is held there, call retryHold";
  if (recipient === null) return "No signed intent names the transfer's recipient";
  if (holdEndTime === null || holdEndTime <= now) return undefined;
  return `The transfer is held until ${new Date(holdEndTime * 1000).toISOString()}`;
}

export function registerAttestationRoutes(
  app: Server,
  context: Context,
  quorum: Quorum,
  allowance: CallAllowance,
): void {
  const { store, topology } = context;
  const attest = async (
    request: AttestationRequest,
  ): Promise<{ chainId: number; bridge: string; signatureData: string }> => {
    const { chainId, bridge } = topology.get(request.destination).config;
    if (await store.alerts.isHalted(request)) throw new ApiError("SERVICE_PAUSED", "This direction is stopped");
    try {
      return { chainId, bridge: getAddress(bridge), signatureData: await quorum.gather(request, ATTESTER_SET_POLLS) };
    } catch (error) {
      throw error instanceof NoQuorum
        ? new ApiError("SERVICE_UNAVAILABLE", "Too few attesters signed: try again")
        : error;
    }
  };

  app.get(
    PATHS.attestation,
    {
      schema: {
        operationId: "getAttestation",
        summary: "The arguments of finTransfer, for finishing a transfer yourself",
        querystring: operationQuerySchema,
        response: answers(attestationSchema),
      },
    },
    async (request) => {
      const operation = await store.queries.currentLegOf(await findOperation(context, request.query));
      const { origin, destination } = operation;
      const reason = whyNotYet(operation, clockOf(await store.cursors.get(origin)));
      if (reason !== undefined) throw new ApiError("NOT_ATTESTABLE", reason);

      // Each attester asks Goliath about an intent anew.
      if (operation.needsIntent) allowance.take(clientOf(request));
      const claim = await quorum.claimOf(operation);
      const payload = payloadOf(origin, claim);
      return {
        ...(await attest({ kind: "transfer", origin, destination, claim })),
        payload: {
          ...payload,
          destinationNonce: `${payload.destinationNonce}`,
          originNonce: `${payload.originNonce}`,
          tokenAddress: getAddress(payload.tokenAddress),
          amount: `${payload.amount}`,
          recipient: getAddress(payload.recipient),
        },
      };
    },
  );

  const spokes = topology.peersOf("ethereum").map(({ name }) => name);
  app.get(
    PATHS.tokenAttestation,
    {
      schema: {
        operationId: "getTokenAttestation",
        summary: "The arguments of deployToken, for the token in a logMetadata transaction",
        querystring: z.object({
          txHash: hashText,
          token: addressText.optional().describe("Which of several tokens in the transaction. Default: the first"),
          chain: z.enum(spokes).default("goliath"),
        }),
        response: answers(tokenAttestationSchema),
      },
    },
    async ({ query: { txHash, token, chain } }) => {
      const logged = await readLoggedMetadata(topology.get("ethereum"), txHash);
      const metadata = logged?.tokens.find((each) => each.token.endsWith(token ?? ""));
      if (!logged || !metadata)
        throw new ApiError("OPERATION_NOT_FOUND", "No mined transaction with that hash logged the token");
      if (!logged.isFinal) throw new ApiError("NOT_ATTESTABLE", "The transaction is still being confirmed");
      return {
        ...(await attest({ kind: "metadata", origin: "ethereum", destination: chain, txHash, metadata })),
        metadata,
      };
    },
  );
}
