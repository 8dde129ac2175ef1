import { ZeroAddress } from "ethers";
import { z } from "zod";

import { BPS_DENOMINATOR, RPC_PER_TINYXCN, XCN_RPC_DECIMALS } from "../amounts";
import { COIN_DECIMALS } from "../amounts/units";
import { amountText } from "../files/amount-fields";
import { addressField } from "../files/fields";
import { readJsonFile } from "../files/read-json";
import { ConfigError, parseWith } from "../files/read-text";
import { CHAINS } from "../sdk/chains";
import { durationField, roleField, toBridgeUnits } from "./parameter-fields";

/** The two ends of a deployment. */
export const SIDES = ["ethereum", "goliath"] as const;
export type SideName = (typeof SIDES)[number];
export type BothSides<T> = Record<SideName, T>;

export function otherSide(side: SideName): SideName {
  return side === "ethereum" ? "goliath" : "ethereum";
}

export const MAX_BRIDGED_DECIMALS = 18;
const MAX_ROUTE_ID = 2 ** 24 - 1;

/** What a token may be called in a parameter file and in the description. */
export const SYMBOL = /^[A-Za-z][\w.]{0,19}$/;

// The contracts' own bounds, repeated so that a bad figure is refused before anything is sent.
export const MIN_PAYOUT_GAS = 50_000;
const MIN_XCN_PAYOUT_GAS = 800_000;
export const MAX_PAYOUT_GAS = 5_000_000;

/** One token on one chain. Amounts are in base units. */
export interface TokenParameters {
  symbol: string;
  decimals: number;
  /** Zero for the chain's coin. Absent for a bridged token, which the deployment creates. */
  address?: string;
  /** A bridged token's name. */
  name?: string;
  /** Numbers the transfers that leave this chain. */
  routeId: number;
  /** Whether transfers may leave this chain. */
  isOutboundOpen: boolean;
  isInboundOpen: boolean;
  feeBps: number;
  minFee: bigint;
  minAmount: bigint;
  /** Caps what this chain pays out. */
  rateLimit: { capacity: bigint; windowSeconds: number };
}

/** A parameter file, validated. */
export interface ChainParameters {
  chainId: number;
  owner: string;
  /** Zero if there is none. */
  guardian: string;
  treasury: string;
  /** In ascending order, as the contracts take them. */
  attesters: string[];
  threshold: number;
  holdDelaySeconds: number;
  returnDelaySeconds: number;
  payoutGas: { token: number; coin: number };
  /** In ascending order of route id, as the contracts take them. */
  tokens: TokenParameters[];
  /** The XCN that the bridge starts with. Zero on Ethereum. */
  reserveRpc: bigint;
}

const tokenFields = z.strictObject({
  address: addressField.optional(),
  name: z.string().trim().min(1).optional(),
  decimals: z.int().min(0).max(38).optional(),
  routeId: z.int().min(1).max(MAX_ROUTE_ID),
  open: z.enum(["both", "inbound", "outbound", "none"]).default("both"),
  feeBps: z.int().min(0).lt(Number(BPS_DENOMINATOR)),
  minFee: amountText,
  minAmount: amountText,
  rateLimit: z.strictObject({
    amount: amountText,
    per: durationField.refine((seconds) => seconds > 0, "must be longer than zero"),
  }),
});

const fileFields = z.strictObject({
  version: z.literal(1, "expected 1, the only version of this format that this release reads"),
  chainId: z.int().positive(),
  owner: roleField,
  guardian: roleField.nullable(),
  treasury: roleField,
  attesters: z.array(roleField).min(1).max(255),
  threshold: z.int().min(1),
  holdDelay: durationField,
  returnDelay: durationField,
  payoutGas: z
    .strictObject({
      token: z.int().min(MIN_PAYOUT_GAS).max(MAX_PAYOUT_GAS),
      coin: z.int().min(MIN_PAYOUT_GAS).max(MAX_PAYOUT_GAS),
    })
    .default({ token: 300_000, coin: MIN_XCN_PAYOUT_GAS }),
  reserve: amountText.optional(),
  tokens: z.record(z.string().regex(SYMBOL), tokenFields),
});

/** A parameter file as it is written, in human units. */
export type ParameterFile = z.input<typeof fileFields>;

function toToken(
  side: SideName,
  [symbol, fields]: [string, z.output<typeof tokenFields>],
  context: z.RefinementCtx,
): TokenParameters {
  const isCoin = symbol === CHAINS[side].coin;
  const needed = isCoin ? [] : ["decimals", side === "ethereum" ? "address" : "name"];
  for (const field of ["address", "name", "decimals"] as const) {
    const isGiven = fields[field] !== undefined;
    if (isGiven === needed.includes(field)) continue;
    const kind = isCoin ? "the chain's coin" : side === "ethereum" ? "an original token" : "a bridged token";
    const message = isGiven ? `${kind} takes no such field` : "missing";
    context.addIssue({ code: "custom", path: ["tokens", symbol, field], message });
  }

  const decimals = fields.decimals ?? COIN_DECIMALS;
  const amount = (text: string, ...path: string[]): bigint =>
    toBridgeUnits(text, decimals, ["tokens", symbol, ...path], context);
  return {
    symbol,
    decimals,
    address: isCoin ? ZeroAddress : fields.address,
    name: fields.name,
    routeId: fields.routeId,
    isOutboundOpen: fields.open === "both" || fields.open === "outbound",
    isInboundOpen: fields.open === "both" || fields.open === "inbound",
    feeBps: fields.feeBps,
    minFee: amount(fields.minFee, "minFee"),
    minAmount: amount(fields.minAmount, "minAmount"),
    rateLimit: {
      capacity: amount(fields.rateLimit.amount, "rateLimit", "amount"),
      windowSeconds: fields.rateLimit.per,
    },
  };
}

function firstRepeat<T>(values: T[]): T | undefined {
  return values.find((value, index) => values.indexOf(value) !== index);
}

function toParameters(side: SideName, file: z.output<typeof fileFields>, context: z.RefinementCtx): ChainParameters {
  const refuse = (field: string, message: string): void =>
    context.addIssue({ code: "custom", path: field.split("."), message });
  const { chainId, owner, treasury, attesters, threshold, payoutGas, reserve } = file;
  const tokens = Object.entries(file.tokens).map((entry) => toToken(side, entry, context));
  const reserveRpc = toBridgeUnits(reserve ?? "0", XCN_RPC_DECIMALS, ["reserve"], context);

  const repeatedAttester = firstRepeat(attesters);
  const repeatedRouteId = firstRepeat(tokens.map(({ routeId }) => routeId));
  const repeatedToken = firstRepeat(tokens.flatMap(({ address }) => address ?? []));
  if (repeatedAttester !== undefined) refuse("attesters", `${repeatedAttester} is listed twice`);
  if (repeatedRouteId !== undefined) refuse("tokens", `two tokens have the routeId ${repeatedRouteId}`);
  if (repeatedToken !== undefined) refuse("tokens", `two tokens have the address ${repeatedToken}`);
  if (tokens.length === 0) refuse("tokens", "list at least one");
  if (threshold > attesters.length) refuse("threshold", `${threshold} is more than the number of attesters`);

  const paysFromReserve = side === "goliath" && CHAINS.goliath.coin in file.tokens;
  if (paysFromReserve && reserve === undefined) refuse("reserve", "missing");
  if (!paysFromReserve && reserve !== undefined) refuse("reserve", "only XCN on Goliath is paid from a reserve");
  if (reserveRpc % RPC_PER_TINYXCN !== 0n) refuse("reserve", "native XCN has at most 8 decimals");
  if (side === "goliath" && payoutGas.coin < MIN_XCN_PAYOUT_GAS) {
    refuse("payoutGas.coin", `paying a new account on Goliath takes ${MIN_XCN_PAYOUT_GAS}`);
  }

  return {
    chainId,
    owner,
    guardian: file.guardian ?? ZeroAddress,
    treasury,
    attesters: attesters.toSorted((a, b) => (BigInt(a) < BigInt(b) ? -1 : 1)),
    threshold,
    holdDelaySeconds: file.holdDelay,
    returnDelaySeconds: file.returnDelay,
    payoutGas,
    tokens: tokens.toSorted((a, b) => a.routeId - b.routeId),
    reserveRpc,
  };
}

function parametersSchema(side: SideName): z.ZodType<ChainParameters, ParameterFile> {
  return fileFields.transform((file, context) => toParameters(side, file, context));
}

/** Refuses two files that do not describe one bridge. `sources` names them in the error. */
function checkPair(parameters: BothSides<ChainParameters>, sources: BothSides<string>): void {
  for (const side of SIDES) {
    const other = otherSide(side);
    for (const { symbol, decimals, isOutboundOpen } of parameters[side].tokens) {
      const counterpart = parameters[other].tokens.find((token) => token.symbol === symbol);
      if (counterpart === undefined) {
        throw new ConfigError(`${sources[other]}: tokens.${symbol}: missing, though ${sources[side]} lists it`);
      }
      if (isOutboundOpen && !counterpart.isInboundOpen) {
        throw new ConfigError(
          `${sources[side]}: tokens.${symbol}.open: nothing may leave, since ${sources[other]} lets nothing in`,
        );
      }
      const bridgedDecimals = Math.min(decimals, MAX_BRIDGED_DECIMALS);
      if (side === "ethereum" && counterpart.name !== undefined && counterpart.decimals !== bridgedDecimals) {
        throw new ConfigError(
          `${sources.goliath}: tokens.${symbol}.decimals: expected ${bridgedDecimals}, since the original has ${decimals}`,
        );
      }
    }
  }
}

/** Validates both chains' parameters where they are not in files. */
export function parseParameters(files: BothSides<ParameterFile>): BothSides<ChainParameters> {
  const sources = { ethereum: "Ethereum's parameters", goliath: "Goliath's parameters" };
  const parse = (side: SideName): ChainParameters => parseWith(parametersSchema(side), files[side], sources[side]);
  const parameters = { ethereum: parse("ethereum"), goliath: parse("goliath") };
  checkPair(parameters, sources);
  return parameters;
}

export function readParameters(paths: BothSides<string>): BothSides<ChainParameters> {
  const read = (side: SideName): ChainParameters => readJsonFile(paths[side], parametersSchema(side));
  const parameters = { ethereum: read("ethereum"), goliath: read("goliath") };
  checkPair(parameters, paths);
  return parameters;
}
