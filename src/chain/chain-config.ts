import { z } from "zod";

import { parseAmount } from "../amounts";
import { quote } from "../amounts/errors";
import { COIN_DECIMALS, GWEI_DECIMALS } from "../amounts/units";
import { amountField } from "../files/amount-fields";
import { httpUrlField } from "../files/fields";
import { ConfigError } from "../files/read-text";
import { CHAIN_NAMES, type ChainName, CHAINS } from "../sdk/chains";
import type { Deployment } from "../sdk/deployment";
import { paceOf, THRESHOLD_DECIMALS } from "./finality";

const NONCE = "expected a nonce: decimal digits, of at most 64 bits";

/** A file's reader gives a number as text if it has more digits than a JavaScript number keeps. */
const nonceField = z
  .union([z.int().nonnegative(NONCE), z.string().trim().regex(/^\d+$/, NONCE)], NONCE)
  .transform(BigInt)
  .refine((nonce) => nonce < 2n ** 64n, NONCE);

/** No tip is a million gwei, and every tip in wei is more. */
const tipField = amountField(GWEI_DECIMALS).refine(
  (tipRpc) => tipRpc < 10n ** 15n,
  'expected gwei, such as "2.5", and this looks like wei',
);

export const chainOptionsSchema = z.strictObject({
  /** A URL or `{ "env": NAME }`, or a list for failover. @default `ETHEREUM_RPC_URL` and so on */
  rpc: z.array(httpUrlField).min(1).optional(),
  /** Blocks that confirm a transfer, its own included, or `"finalized"`. @default Ethereum 12, Goliath 1 */
  confirmations: z
    .union([z.int().min(1).max(10_000), z.literal("finalized")], 'expected a number from 1 to 10000, or "finalized"')
    .optional(),
  /** By symbol, such as `{ "ETH": "5" }`: a larger transfer waits for finality. */
  finalityAbove: z.record(z.string(), amountField(THRESHOLD_DECIMALS)).optional(),
  /** Nonces of this chain's transfers that were settled by hand. */
  settledNonces: z.array(nonceField).optional(),
  /** The withdrawal delay of transfers that leave this chain. @default Ethereum 0, else 3600 */
  holdSeconds: z.int().nonnegative().optional(),
  /** Blocks in one `eth_getLogs`. */
  maxLogRange: z.int().min(1).default(1_000),
  /** The most that a transaction's gas limit may be, from 3000000. */
  maxGas: z.int().min(3_000_000).max(15_000_000).default(15_000_000),
  /** The most to offer for a unit of gas. @default Goliath 5000, else 500 */
  maxFeeGwei: amountField(GWEI_DECIMALS).optional(),
  /** The most of that offer which may be a tip. @default 10 */
  maxTipGwei: tipField.optional(),
  /** The gas that one transfer may cost on this chain. @default Goliath 15000000, else 1500000 */
  gasBudget: z.int().min(1).optional(),
  /** The service is unhealthy while its key has fewer whole coins. @default Goliath 100, else 0.05 */
  minBalance: amountField(COIN_DECIMALS).optional(),
});

export const chainNameSchema = z.enum(CHAIN_NAMES);

/** A deployment, and what its operator has chosen for each chain. */
export interface ChainsConfig {
  deployment: Deployment;
  chains: Partial<Record<ChainName, z.output<typeof chainOptionsSchema>>>;
}

export interface ChainConfig {
  name: ChainName;
  chainId: number;
  bridge: string;
  startBlock: number;
  rpc: string[];
  /** With `waitsForFinality`, only what to expect. */
  confirmations: number;
  /** Whether a block is final only once the chain has finalized it. */
  waitsForFinality: boolean;
  /** By symbol in capitals: the most that is paid before its block is finalized, with `THRESHOLD_DECIMALS`. */
  finalityAbove: ReadonlyMap<string, bigint>;
  /** Nonces of this chain's transfers that the operator has settled outside the bridge. */
  settledNonces: ReadonlySet<bigint>;
  holdSeconds: number;
  maxLogRange: number;
  maxGas: bigint;
  /** With 18 decimals, like `minBalanceRpc`. */
  maxFeePerGasRpc: bigint;
  maxTipPerGasRpc: bigint;
  /** The gas that the relayer spends on one transfer before it stops trying to pay it. */
  gasBudget: bigint;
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
  goliath: { maxFeeGwei: "5000", minBalance: "100", gasBudget: 15_000_000 },
  other: { maxFeeGwei: "500", minBalance: "0.05", gasBudget: 1_500_000 },
};
const MAX_TIP_GWEI = "10";

/** A misspelt symbol would leave its token with no threshold, so it is refused. */
function thresholdsOf(
  deployment: Deployment,
  name: ChainName,
  amounts: Record<string, bigint> = {},
): Map<string, bigint> {
  const symbols = new Set(
    [CHAINS.ethereum.coin, ...Object.keys(deployment.ethereum.tokens)].map((each) => each.toUpperCase()),
  );
  const thresholds = new Map<string, bigint>();
  for (const [written, amount] of Object.entries(amounts)) {
    const symbol = written.trim().toUpperCase();
    const problem = thresholds.has(symbol)
      ? "is there twice"
      : `is none of the description's ${[...symbols].join(", ")}`;
    if (thresholds.has(symbol) || !symbols.has(symbol)) {
      throw new ConfigError(`chains.${name}.finalityAbove: ${quote(written)} ${problem}`);
    }
    thresholds.set(symbol, amount);
  }
  return thresholds;
}

/** Each chain of the deployment with its defaults filled in. */
export function resolveChains({ deployment, chains }: ChainsConfig): ChainConfig[] {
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
      confirmations: confirmations === "finalized" ? paceOf(name).blocksToFinality : confirmations,
      waitsForFinality: confirmations === "finalized",
      finalityAbove: thresholdsOf(deployment, name, options.finalityAbove),
      settledNonces: new Set(options.settledNonces),
      holdSeconds: options.holdSeconds ?? (name === "ethereum" ? 0 : WITHDRAWAL_HOLD_SECONDS),
      maxLogRange: options.maxLogRange,
      maxGas: BigInt(options.maxGas),
      maxFeePerGasRpc: options.maxFeeGwei ?? parseAmount(spending.maxFeeGwei, GWEI_DECIMALS),
      maxTipPerGasRpc: options.maxTipGwei ?? parseAmount(MAX_TIP_GWEI, GWEI_DECIMALS),
      gasBudget: BigInt(options.gasBudget ?? spending.gasBudget),
      minBalanceRpc: options.minBalance ?? parseAmount(spending.minBalance, COIN_DECIMALS),
    });
  }
  return resolved;
}
