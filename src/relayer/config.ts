import { z } from "zod";

import { parseAmount } from "../amounts";
import { CHAIN_NAMES, type ChainName } from "../sdk/chains";
import { descriptionSchema } from "./files/description";
import { httpUrlField, privateKeyField } from "./files/fields";
import { ConfigError } from "./files/read-text";

const GWEI_DECIMALS = 9;
const COIN_DECIMALS = 18;

/** An amount as people type it. It is text, since a JSON number may already have lost digits. */
function amountField(decimals: number): z.ZodType<bigint, string> {
  return z.string('expected an amount in quotes, such as "0.5"').transform((text, context) => {
    try {
      return parseAmount(text, decimals);
    } catch (error) {
      context.addIssue((error as Error).message);
      return z.NEVER;
    }
  });
}

const milliseconds = z.int().min(10).max(86_400_000);

const bearerToken = z
  .string()
  .trim()
  .regex(/^[!-~]+$/, "expected ASCII letters, digits and punctuation, with no spaces");

const proxyField = z
  .union([z.ipv4(), z.ipv6(), z.cidrv4(), z.cidrv6()], "expected an IP address or a range")
  .refine((range) => !range.endsWith("/0"), "that would let anyone choose the address that is rate limited");

export const chainOptionsSchema = z.strictObject({
  rpc: z.array(httpUrlField).min(1).optional(),
  confirmations: z.int().min(1).max(10_000).optional(),
  holdSeconds: z.int().nonnegative().optional(),
  maxLogRange: z.int().min(1).default(1_000),
  maxGas: z.int().min(3_000_000).max(15_000_000).default(15_000_000),
  maxFeeGwei: amountField(GWEI_DECIMALS).optional(),
  minBalance: amountField(COIN_DECIMALS).optional(),
});

export const chainNameSchema = z.enum(CHAIN_NAMES);

const listenFields = {
  host: z.string().min(1).default("127.0.0.1"),
  port: z.int().min(0).max(65_535),
};

/** What the relayer and an attester both need in order to follow the chains. */
const followerFields = {
  deployment: descriptionSchema,
  database: z.string().min(1),
  chains: z.partialRecord(chainNameSchema, chainOptionsSchema).default({}),
  pollIntervalMs: milliseconds.default(2_000),
  rpcTimeoutMs: milliseconds.default(10_000),
  logLevel: z.enum(["debug", "info", "warn", "error", "silent"]).default("info"),
};

export const relayerOptionsSchema = z.strictObject({
  ...followerFields,
  submitterKey: privateKeyField,
  attesterKey: privateKeyField.optional(),
  attesters: z.array(z.strictObject({ url: httpUrlField, token: bearerToken.optional() })).default([]),
  maxBatchSize: z.int().min(1).max(250).default(200),
  resendAfterMs: milliseconds.default(60_000),
  retryAfterMs: milliseconds.default(30_000),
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
  attesterKey: privateKeyField,
  api: z
    .strictObject({ ...listenFields, port: listenFields.port.default(8548), token: bearerToken.optional() })
    .prefault({}),
});

/** The config file's fields, with each path and each secret replaced by its value. */
export type RelayerOptions = z.input<typeof relayerOptionsSchema>;
export type AttesterOptions = z.input<typeof attesterOptionsSchema>;

export type RelayerConfig = z.output<typeof relayerOptionsSchema>;
export type AttesterConfig = z.output<typeof attesterOptionsSchema>;
export type FollowerConfig = Pick<RelayerConfig, keyof typeof followerFields>;

export interface ChainConfig {
  name: ChainName;
  chainId: number;
  bridge: string;
  startBlock: number;
  rpc: string[];
  confirmations: number;
  holdSeconds: number;
  maxLogRange: number;
  maxGas: bigint;
  /** With 18 decimals, like `minBalanceRpc`. */
  maxFeePerGasRpc: bigint;
  minBalanceRpc: bigint;
}

/** The public bridge's timing. Another spoke has no default for its confirmations, so nobody relies on a guess. */
export const DEFAULT_CONFIRMATIONS: Partial<Record<ChainName, number>> & Record<"ethereum" | "goliath", number> = {
  ethereum: 12,
  goliath: 1,
};
const WITHDRAWAL_HOLD_SECONDS = 3_600;

/** Goliath's gas costs about 490 gwei of a far cheaper coin. */
const SPENDING_DEFAULTS = {
  goliath: { maxFeeGwei: "5000", minBalance: "100" },
  other: { maxFeeGwei: "500", minBalance: "0.05" },
};

/** Each chain of the deployment with its defaults filled in. */
export function resolveChains({ deployment, chains }: FollowerConfig): ChainConfig[] {
  const resolved: ChainConfig[] = [];
  for (const name of CHAIN_NAMES) {
    const described = deployment[name];
    if (described === undefined && chains[name] !== undefined) {
      throw new ConfigError(`chains.${name}: the deployment has no such chain`);
    }
    if (described === undefined) continue;
    const options = chains[name] ?? chainOptionsSchema.parse({});
    const confirmations = options.confirmations ?? DEFAULT_CONFIRMATIONS[name];
    if (confirmations === undefined) throw new ConfigError(`chains.${name}.confirmations: missing`);
    const spending = SPENDING_DEFAULTS[name === "goliath" ? name : "other"];
    resolved.push({
      name,
      chainId: described.chainId,
      bridge: described.bridge.toLowerCase(),
      startBlock: described.startBlock ?? 0,
      rpc: options.rpc ?? [described.rpc],
      confirmations,
      holdSeconds: options.holdSeconds ?? (name === "ethereum" ? 0 : WITHDRAWAL_HOLD_SECONDS),
      maxLogRange: options.maxLogRange,
      maxGas: BigInt(options.maxGas),
      maxFeePerGasRpc: options.maxFeeGwei ?? parseAmount(spending.maxFeeGwei, GWEI_DECIMALS),
      minBalanceRpc: options.minBalance ?? parseAmount(spending.minBalance, COIN_DECIMALS),
    });
  }
  return resolved;
}
