import { z } from "zod";

import { chainNameSchema, chainOptionsSchema } from "../chain/chain-config";
import { descriptionSchema } from "../chain/description";
import { type KeySource, signerField } from "../chain/signer-field";
import { bearerTokenField, httpUrlField } from "../files/fields";

export const DEFAULT_POLL_MS = 2_000;

const milliseconds = z.int().min(10).max(86_400_000);

const attesterKeyField = signerField("attesterKey", "signTypedData");

const proxyField = z
  .union([z.ipv4(), z.ipv6(), z.cidrv4(), z.cidrv6()], "expected an IP address or a range")
  .refine((range) => !range.endsWith("/0"), "that would let anyone choose the address that is rate limited");

const listenFields = {
  host: z.string().min(1).default("127.0.0.1"),
  port: z.int().min(0).max(65_535),
};

/** What the relayer and an attester both need in order to follow the chains. */
const followerFields = {
  deployment: descriptionSchema,
  database: z.string().min(1),
  chains: z.partialRecord(chainNameSchema, chainOptionsSchema).default({}),
  pollIntervalMs: milliseconds.default(DEFAULT_POLL_MS),
  rpcTimeoutMs: milliseconds.default(10_000),
  logLevel: z.enum(["debug", "info", "warn", "error", "silent"]).default("info"),
};

export const relayerOptionsSchema = z.strictObject({
  ...followerFields,
  submitterKey: signerField("submitterKey", "signTransaction"),
  attesterKey: attesterKeyField.optional(),
  attesters: z.array(z.strictObject({ url: httpUrlField, token: bearerTokenField.optional() })).default([]),
  maxBatchSize: z.int().min(1).max(250).default(200),
  resendAfterMs: milliseconds.default(60_000),
  retryAfterMs: milliseconds.default(30_000),
  overdueAfterMs: milliseconds.optional(),
  api: z
    .strictObject({
      ...listenFields,
      port: listenFields.port.default(8547),
      rateLimit: z
        .union(
          [z.literal(false), z.strictObject({ max: z.int().min(1), windowSeconds: z.int().min(1) })],
          'expected false, or "max" and "windowSeconds" as whole numbers',
        )
        .default({ max: 300, windowSeconds: 60 }),
      trustedProxies: z.array(proxyField).default([]),
      maxUnusedIntents: z.int().min(1).default(50_000),
    })
    .prefault({}),
});

export const attesterOptionsSchema = z.strictObject({
  ...followerFields,
  attesterKey: attesterKeyField,
  api: z
    .strictObject({ ...listenFields, port: listenFields.port.default(8548), token: bearerTokenField.optional() })
    .prefault({}),
});

export const guardOptionsSchema = z.strictObject({
  ...followerFields,
  guardianKey: signerField("guardianKey", "signTransaction").optional(),
  alertOnly: z.boolean().default(false),
  webhook: httpUrlField.optional(),
  api: z.strictObject({ ...listenFields, port: listenFields.port.default(8550) }).prefault({}),
});

/** The config file's fields, with each path and each secret replaced by its value. */
export type RelayerOptions<Key extends KeySource = string> = Omit<
  z.input<typeof relayerOptionsSchema>,
  "submitterKey" | "attesterKey"
> & { submitterKey: Key; attesterKey?: Key };
export type AttesterOptions<Key extends KeySource = string> = Omit<
  z.input<typeof attesterOptionsSchema>,
  "attesterKey"
> & { attesterKey: Key };
export type GuardOptions<Key extends KeySource = string> = Omit<z.input<typeof guardOptionsSchema>, "guardianKey"> & {
  guardianKey?: Key;
};

export type RelayerConfig = z.output<typeof relayerOptionsSchema>;
export type AttesterConfig = z.output<typeof attesterOptionsSchema>;
export type FollowerConfig = Pick<RelayerConfig, keyof typeof followerFields>;
