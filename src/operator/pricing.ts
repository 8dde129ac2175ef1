import { ZeroAddress } from "ethers";

import { BridgeMint__factory } from "../../typechain-types";
import { formatAmount, type Hex, normalizeAmount, ValidationError } from "../amounts";
import { defaultChainOf } from "../deployment/bridged-chains";
import { inTokens, span } from "../deployment/figures";
import type { FeeQuote } from "../sdk/api-types";
import { readRoute } from "../sdk/bridge-contract";
import { type ChainName, CHAINS } from "../sdk/chains";
import { createBridge } from "../sdk/create-bridge";
import { priceOrder } from "../sdk/validation/price";
import type { TransferRoute } from "../sdk/validation/validation-types";
import type { BridgeEnd } from "./bridge-end";
import { option, required, type ValuesOf } from "./command";
import type { DeployedBridges } from "./deployed-bridges";
import { invalidFlag, readAmount } from "./flag-values";
import { findRoute, isForwardRoute, type NamedRoute } from "./named-routes";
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
  /** Why the destination would not pay it at once. */
  warnings: string[];
}

/** The API's quote, and what the chains add to it. */
export interface Quote extends FeeQuote {
  from: ChainName;
  to: ChainName;
  dustAmount: string;
  warnings: string[];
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

/** What would delay one leg, which brings `output` of the route's remote token from `origin`. */
async function foreseeDelays(
  origin: ChainName,
  destination: BridgeEnd,
  route: Pick<NamedRoute, "symbol" | "remoteToken" | "remoteDecimals">,
  output: bigint,
): Promise<string[]> {
  const { name, bridge, described, provider } = destination;
  const [kind, token] = [CHAINS[origin].kind, route.remoteToken];
  const there = { symbol: route.symbol, decimals: route.remoteDecimals };
  const warnings: string[] = [];
  if (await bridge.isInboundPaused()) warnings.push(`Payouts on ${name} are paused`);
  if (!(await readRoute(bridge, kind, token))?.isInboundOpen) warnings.push(`The route is closed on ${name}`);

  const { available } = await bridge.getRateLimit(kind, token);
  if (output > available) {
    const delay = span(Number(await bridge.holdDelay()));
    warnings.push(`The rate limit on ${name} has room for ${inTokens(available, there)}: more is held for ${delay}`);
  }
  if (name !== "ethereum" && token === ZeroAddress) {
    const reserveRpc = await BridgeMint__factory.connect(described.bridge, provider).reserve();
    if (output > reserveRpc) warnings.push(`The reserve has ${inTokens(reserveRpc, there)}: more waits for a refill`);
  }
  return warnings;
}

/** What would delay the first leg of a transfer between two spokes. */
async function foreseeDelaysOnEthereum(
  bridges: DeployedBridges,
  origin: BridgeEnd,
  route: NamedRoute,
  net: bigint,
): Promise<string[]> {
  const home = await findRoute(bridges, origin, route.token, "ethereum");
  const amount = normalizeAmount(net, home.decimals, home.remoteDecimals);
  return foreseeDelays(origin.name, await bridges.endOn("ethereum"), home, amount);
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
  const lane = { source: origin.described, dest: destination.described };
  const unpriced = { nativeFee: 0n, recipient: ZeroAddress as Hex, message: "" };
  try {
    const { gross, fee, net, dust } = priceOrder({ ...lane, ...unpriced, token: route.token as Hex, amount }, terms);
    const output = normalizeAmount(net, route.decimals, route.remoteDecimals);
    const isForwarded = isForwardRoute(from, route);
    const warnings = [
      ...(isForwarded ? await foreseeDelaysOnEthereum(bridges, origin, route, net) : []),
      ...(await foreseeDelays(isForwarded ? "ethereum" : from, destination, route, output)),
    ];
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
  for (const warning of warnings) terminal.warn(warning);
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
    warnings,
  };
}
