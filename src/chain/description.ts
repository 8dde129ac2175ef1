import { z } from "zod";

import { addressField, httpUrlField } from "../files/fields";
import type { Deployment } from "../sdk/deployment";

const chainSchema = z.object({
  chainId: z.int().positive(),
  rpc: httpUrlField,
  bridge: addressField,
  tokens: z.record(z.string(), addressField),
  startBlock: z.int().nonnegative().optional(),
});

/** A deployment's description. Tools write it, and may add fields, such as the devnet's accounts, that are left out. */
export const descriptionSchema = z.object({
  api: httpUrlField.optional(),
  ethereum: chainSchema,
  goliath: chainSchema,
  arbitrum: chainSchema.optional(),
  base: chainSchema.optional(),
  bnb: chainSchema.optional(),
  polygon: chainSchema.optional(),
}) satisfies z.ZodType<Deployment>;
