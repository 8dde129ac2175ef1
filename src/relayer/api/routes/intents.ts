import { getAddress } from "ethers";
import { z } from "zod";

import type { Context } from "../../context";
import { clientOf } from "../../http/clients";
import { addressText, hashText } from "../../http/fields";
import type { Server } from "../../http/server";
import { signedIntentSchema } from "../../intents/signed-intent";
import { bindOrigin } from "../bind-origin";
import type { IntentRegistry } from "../intent-registry";
import { PATHS } from "../paths";
import { answers, intentBindingSchema, intentReceiptSchema } from "../schemas";

const bindSchema = z.object({
  intentId: z
    .string()
    .regex(/^[\w-]{1,64}$/, "expected the id that the intent was given")
    .toLowerCase(),
  senderAddress: addressText,
  originTxHash: hashText,
});

export function registerIntentRoutes(app: Server, { store, topology }: Context, registry: IntentRegistry): void {
  // The bridge itself, so that the funds never sit on a hot key.
  const relayerWalletAddress = getAddress(topology.get("goliath").config.bridge);

  app.post(
    PATHS.xcnWithdrawIntent,
    {
      schema: {
        operationId: "registerIntent",
        summary: "Name the recipient of a plain XCN transfer",
        body: signedIntentSchema,
        response: answers(intentReceiptSchema),
      },
    },
    async (request) => {
      const { id, deadline } = await registry.accept(request.body, clientOf(request));
      return { intentId: id, relayerWalletAddress, expiresAt: new Date(deadline * 1000).toISOString() };
    },
  );

  app.post(
    PATHS.xcnWithdrawBindOrigin,
    {
      schema: {
        operationId: "bindOrigin",
        summary: "Say which transaction an intent is for",
        body: bindSchema,
        response: answers(intentBindingSchema),
      },
    },
    async ({ body }) => {
      await store.write((records) => bindOrigin(records, body));
      return { intentId: body.intentId, originTxHash: body.originTxHash };
    },
  );
}
