// The format of a parameter file, and what can be checked in one file alone.
import { ZeroAddress } from "ethers";
import { z } from "zod";

import { BPS_DENOMINATOR, RPC_PER_TINYXCN } from "../amounts";
import { COIN_DECIMALS } from "../amounts/units";
import { amountText } from "../files/amount-fields";
import { addressField } from "../files/fields";
import { CHAINS } from "../sdk/chains";
import type { BridgedChain } from "./bridged-chains";
import type { ChainParameters, RouteParameters, TokenParameters } from "./chain-parameters";
import { durationField, roleField, toBridgeUnits } from "./parameter-fields";

export const MAX_BRIDGED_DECIMALS = 18;
const MAX_ROUTE_ID = 2 ** 24 - 1;

/** What a token may be called in a parameter file and in the description. */
export const SYMBOL = /^[A-Za-z][\w.]{0,19}$/;

// The contracts' own bounds, repeated so that a bad figure is refused before anything is sent.
export const MIN_PAYOUT_GAS = 50_000;
const MIN_XCN_PAYOUT_GAS = 800_000;
export const MAX_PAYOUT_GAS = 5_000_000;

const routeFields = z.strictObject({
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

const forwardRouteFields = routeFields
  .omit({ rateLimit: true })
  .extend({ open: z.enum(["outbound", "none"]).default("outbound") });

const tokenFields = z.strictObject({
  address: addressField.optional(),
  name: z.string().trim().min(1).optional(),
  decimals: z.int().min(0).max(38).optional(),
  ...routeFields.shape,
});

export const fileFields = z.strictObject({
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

/** A further spoke's file also has the other bridges' routes to it, so that adding the spoke changes no other file. */
export const spokeFileFields = fileFields.extend({
  tokens: z.record(
    z.string().regex(SYMBOL),
    tokenFields.extend({
      fromEthereum: routeFields,
      toGoliath: forwardRouteFields.optional(),
      fromGoliath: forwardRouteFields.optional(),
    }),
  ),
});

export type SpokeParameterFile = z.input<typeof spokeFileFields>;

type TokenIdentity = Pick<TokenParameters, "symbol" | "decimals" | "address" | "name">;

/** A route of `token`, whose decimals its amounts are read in. `path` leads to `fields` in the file. */
export function toRoute(
  { symbol, decimals, address, name }: TokenIdentity,
  fields: z.output<typeof routeFields | typeof forwardRouteFields>,
  path: string[],
  context: z.RefinementCtx,
): RouteParameters {
  const amount = (text: string, ...field: string[]): bigint =>
    toBridgeUnits(text, decimals, [...path, ...field], context);
  return {
    symbol,
    decimals,
    address,
    name,
    routeId: fields.routeId,
    isOutboundOpen: fields.open === "both" || fields.open === "outbound",
    isInboundOpen: fields.open === "both" || fields.open === "inbound",
    feeBps: fields.feeBps,
    minFee: amount(fields.minFee, "minFee"),
    minAmount: amount(fields.minAmount, "minAmount"),
    ...("rateLimit" in fields && {
      rateLimit: {
        capacity: amount(fields.rateLimit.amount, "rateLimit", "amount"),
        windowSeconds: fields.rateLimit.per,
      },
    }),
  };
}

function toToken(
  side: BridgedChain,
  [symbol, fields]: [string, z.output<typeof tokenFields>],
  context: z.RefinementCtx,
): TokenParameters {
  // Base's coin has Ethereum's symbol, so there a name asks for a bridged token, which needs no reserve.
  const isCoin = symbol === CHAINS[side].coin && (side !== "base" || (fields.name ?? fields.decimals) === undefined);
  const needed = isCoin ? [] : ["decimals", side === "ethereum" ? "address" : "name"];
  for (const field of ["address", "name", "decimals"] as const) {
    const isGiven = fields[field] !== undefined;
    if (isGiven === needed.includes(field)) continue;
    const kind = isCoin ? "the chain's coin" : side === "ethereum" ? "an original token" : "a bridged token";
    const message = isGiven ? `${kind} takes no such field` : "missing";
    context.addIssue({ code: "custom", path: ["tokens", symbol, field], message });
  }

  const { name, decimals = COIN_DECIMALS } = fields;
  const token = { symbol, decimals, name, address: isCoin ? ZeroAddress : fields.address };
  return toRoute(token, fields, ["tokens", symbol], context) as TokenParameters;
}

function firstRepeat<T>(values: T[]): T | undefined {
  return values.find((value, index) => values.indexOf(value) !== index);
}

export function toParameters(
  side: BridgedChain,
  file: z.output<typeof fileFields>,
  context: z.RefinementCtx,
): ChainParameters {
  const refuse = (field: string, message: string): void =>
    context.addIssue({ code: "custom", path: field.split("."), message });
  const { chainId, owner, treasury, attesters, threshold, payoutGas, reserve } = file;
  const tokens = Object.entries(file.tokens).map((entry) => toToken(side, entry, context));
  const reserveRpc = toBridgeUnits(reserve ?? "0", COIN_DECIMALS, ["reserve"], context);

  const repeatedAttester = firstRepeat(attesters);
  const repeatedRouteId = firstRepeat(tokens.map(({ routeId }) => routeId));
  const repeatedToken = firstRepeat(tokens.flatMap(({ address }) => address ?? []));
  if (repeatedAttester !== undefined) refuse("attesters", `${repeatedAttester} is listed twice`);
  if (repeatedRouteId !== undefined) refuse("tokens", `two tokens have the routeId ${repeatedRouteId}`);
  if (repeatedToken !== undefined) refuse("tokens", `two tokens have the address ${repeatedToken}`);
  if (tokens.length === 0) refuse("tokens", "list at least one");
  if (threshold > attesters.length) refuse("threshold", `${threshold} is more than the number of attesters`);

  const paysFromReserve = side !== "ethereum" && tokens.some(({ address }) => address === ZeroAddress);
  if (paysFromReserve && reserve === undefined) refuse("reserve", "missing");
  if (!paysFromReserve && reserve !== undefined)
    refuse("reserve", "only XCN on Goliath, or another spoke's own coin, is paid from a reserve");
  if (side === "goliath" && reserveRpc % RPC_PER_TINYXCN !== 0n) refuse("reserve", "native XCN has at most 8 decimals");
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
