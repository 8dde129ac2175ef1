import { ZeroAddress } from "ethers";

import { formatAmount, type Hex, normalizeAmount, ValidationError } from "../amounts";
import { defaultChainOf } from "../deployment/bridged-chains";
import { inTokens } from "../deployment/figures";
import type { FeeQuote } from "../sdk/api-types";
import type { ChainName } from "../sdk/chains";
import { createBridge } from "../sdk/create-bridge";
import { laneOf } from "../sdk/validation/order";
import { priceOrder } from "../sdk/validation/price";
import type { TransferRoute, TransferWarning, WarningCode } from "../sdk/validation/validation-types";
import { findWarnings } from "../sdk/validation/warnings";
import type { BridgeEnd } from "./bridge-end";
import { option, required, type ValuesOf } from "./command";
import type { DeployedBridges } from "./deployed-bridges";
import { invalidFlag, readAmount } from "./flag-values";
import { findRoute, type NamedRoute } from "./named-routes";
import { readChain, TOKEN_FLAG } from "./shared-flags";
import type { Terminal } from "./terminal";

export const ORDER_FLAGS = {
  amount: required(option("amount", "In whole tokens, the fee included, such as 0.5 or 1000")),
  token: TOKEN_FLAG,
  from: option("name", "The chain that it leaves (default: the chain of --network, or else ethereum)", readChain),
  to: option("name", "The chain that it goes to (default: goliath from ethereum, and else ethereum)", readChain),
};

/** A transfer that its origin would take now. Amounts are in the origin's decimals, except for `output`. */
export interface PricedOrder {
  origin: BridgeEnd;
  destination: BridgeEnd;
  route: NamedRoute;
  gross: bigint;
  fee: bigint;
  dust: bigint;
  output: bigint;
  warnings: TransferWarning[];
}

/** The API's quote, and what the chains add to it. */
export interface Quote extends FeeQuote {
  from: ChainName;
  to: ChainName;
  dustAmount: string;
  warnings: string[];
  /** The SDK's code for each of `warnings`. */
  warningCodes: WarningCode[];
}

/** The SDK's refusals count in base units, which is not what was typed. */
function inWholeTokens(error: unknown, route: NamedRoute, terms: TransferRoute): unknown {
  if (!(error instanceof ValidationError)) return error;
  const { code, details } = error;
  const reword = (problem: string): Error => new ValidationError(`--amount: ${problem}`, code, details);
  if (code === "AMOUNT_TOO_SMALL") return reword(`the least that can be sent is ${inTokens(terms.minAmount, route)}`);
  if ("dust" in details) return reword(`the coin moves in multiples of ${inTokens(route.feeRule.step, route)}`);
  if ("maxAmount" in details) return reword(`the bridge's ledger allows ${inTokens(terms.capacity, route)} at most`);
  return error;
}

/** Prices `--amount`, `--token`, `--from` and `--to` from the contracts, or refuses as the origin would. */
export async function price(bridges: DeployedBridges, args: ValuesOf<typeof ORDER_FLAGS>): Promise<PricedOrder> {
  const from = bridges.described(args.from ?? bridges.chosen.network?.side ?? "ethereum", "--from");
  const to = bridges.described(args.to ?? defaultChainOf(from), "--to");
  if (to === from) throw invalidFlag("--to", `the transfer leaves ${from}. Name another chain, or pass --from`);
  const [origin, destination] = [await bridges.endOn(from), await bridges.endOn(to)];
  const route = await findRoute(bridges, origin, args.token, to);
  const amount = readAmount("--amount", args.amount, route.decimals);
  const query = { token: route.token, sourceChain: origin.described.kind, destChain: destination.described.kind };
  const terms = await createBridge({ network: bridges.deployment }).getRoute(query);
  const lane = laneOf(bridges.deployment, query.sourceChain, query.destChain);
  const unpriced = { nativeFee: 0n, recipient: ZeroAddress as Hex, message: "" };
  try {
    const { gross, fee, net, dust } = priceOrder({ ...lane, ...unpriced, token: route.token as Hex, amount }, terms);
    const output = normalizeAmount(net, route.decimals, route.remoteDecimals);
    const warnings = await findWarnings(
      { network: bridges.deployment },
      { ...lane, route: terms, outputAmount: output },
    );
    return { origin, destination, route, gross, fee, dust, output, warnings };
  } catch (error) {
    throw inWholeTokens(error, route, terms);
  }
}

/** Shows an order, with any `parties` below its figures. */
export function showQuote(terminal: Terminal, order: PricedOrder, parties: string[][] = []): Quote {
  const { origin, destination, route, gross, fee, dust, output, warnings } = order;
  const { symbol, decimals, remoteDecimals } = route;
  const on = ({ name, described }: BridgeEnd): string => `on ${name} (chain ${described.chainId})`;
  terminal.table([
    ["Send", `${inTokens(gross, route)} ${on(origin)}`],
    ...(dust === 0n ? [] : [["Keep", `${inTokens(dust, route)}, which is too fine to cross`]]),
    ["Fee", inTokens(fee, route)],
    ["Receive", `${inTokens(output, { symbol, decimals: remoteDecimals })} ${on(destination)}`],
    ...parties,
  ]);
  for (const { message } of warnings) terminal.warn(message);
  return {
    token: symbol,
    from: origin.name,
    to: destination.name,
    inputAmount: String(gross),
    inputFormatted: formatAmount(gross, decimals),
    feeAmount: String(fee),
    feeFormatted: formatAmount(fee, decimals),
    feeBps: route.feeRule.feeBps,
    outputAmount: String(output),
    outputFormatted: formatAmount(output, remoteDecimals),
    dustAmount: String(dust),
    warnings: warnings.map(({ message }) => message),
    warningCodes: warnings.map(({ code }) => code),
  };
}
