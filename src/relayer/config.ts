// `npm run docs` copies the comments on these fields into docs/reference.md.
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

/** It is shown to anyone, and paths are added to it. */
const siteField = httpUrlField
  .refine((url) => !/[@?#]/.test(url), "expected a site's address, with no password, ? or #")
  .overwrite((url) => url.replace(/\/+$/, ""));

const listenFields = {
  /** Where to listen. It is plain HTTP, so put a TLS proxy in front. */
  host: z.string().min(1).default("127.0.0.1"),
  /** 0 picks a free port. */
  port: z.int().min(0).max(65_535),
};

/** What the relayer and an attester both need in order to follow the chains. */
const followerFields = {
  /** Required. The description: its path, or the object itself. */
  deployment: descriptionSchema,
  /** An SQLite file, a `postgres://` URL, or `{ "env": NAME }`. @default `relayer.sqlite` and so on */
  database: z.string().min(1),
  /** Settings for each chain, by the chain's name. */
  chains: z.partialRecord(chainNameSchema, chainOptionsSchema).default({}),
  /** How often each chain is read. */
  pollIntervalMs: milliseconds.default(DEFAULT_POLL_MS),
  /** How long a node or an attester may take to answer. */
  rpcTimeoutMs: milliseconds.default(10_000),
  /** `debug`, `info`, `warn`, `error` or `silent`. */
  logLevel: z.enum(["debug", "info", "warn", "error", "silent"]).default("info"),
};

export const relayerOptionsSchema = z.strictObject({
  ...followerFields,
  /** The key that pays for gas. Use it for nothing else. @default `SUBMITTER_PRIVATE_KEY` */
  submitterKey: signerField("submitterKey", "signTransaction"),
  /** The key that attests. With `attesters` listed, there is no default. @default `ATTESTER_PRIVATE_KEY` */
  attesterKey: attesterKeyField.optional(),
  /** The attesters to ask, each with a `url` and perhaps a `token`. */
  attesters: z.array(z.strictObject({ url: httpUrlField, token: bearerTokenField.optional() })).default([]),
  /** Payouts in one transaction, up to 250. */
  maxBatchSize: z.int().min(1).max(250).default(200),
  /** When a transaction that is not mined is replaced, at a higher fee. */
  resendAfterMs: milliseconds.default(60_000),
  /** The first wait before a held or undeliverable payout is tried again. */
  retryAfterMs: milliseconds.default(30_000),
  /** When a transfer counts as overdue. @default Time to confirm, plus 15 minutes */
  overdueAfterMs: milliseconds.optional(),
  api: z
    .strictObject({
      ...listenFields,
      port: listenFields.port.default(8547),
      /** Requests for each IP address or IPv6 /64, on each replica, or `false`. */
      rateLimit: z
        .union(
          [z.literal(false), z.strictObject({ max: z.int().min(1), windowSeconds: z.int().min(1) })],
          'expected false, or "max" and "windowSeconds" as whole numbers',
        )
        .default({ max: 300, windowSeconds: 60 }),
      /** Addresses or ranges whose `X-Forwarded-For` is believed. */
      trustedProxies: z.array(proxyField).default([]),
      /** The cap on stored intents that are not paid yet. */
      maxUnusedIntents: z.int().min(1).default(50_000),
      /** `false` turns off the page at `/explorer`, its three routes, and the reading of backing. */
      explorer: z.boolean().default(true),
      /** By chain, the site that the explorer links to, or `null`. @default The public one, unless the chain is local */
      chainExplorers: z.partialRecord(chainNameSchema, siteField.nullable()).default({}),
    })
    .prefault({}),
});

export const attesterOptionsSchema = z.strictObject({
  ...followerFields,
  attesterKey: attesterKeyField,
  api: z
    .strictObject({
      ...listenFields,
      port: listenFields.port.default(8548),
      /** `{ "env": NAME }`: the bearer token that relayers must send. */
      token: bearerTokenField.optional(),
    })
    .prefault({}),
});

export const guardOptionsSchema = z.strictObject({
  ...followerFields,
  /** The key of the bridges' guardian. @default `GUARDIAN_PRIVATE_KEY` */
  guardianKey: signerField("guardianKey", "signTransaction").optional(),
  /** Call the webhook, and never pause. The guard then needs no key. */
  alertOnly: z.boolean().default(false),
  /** A URL or `{ "env": NAME }`, to which each event is posted. */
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
