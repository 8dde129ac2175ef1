// What would make a destination hold a payout that its source takes. None of it is a refusal: the funds wait, and are safe.
import { ZeroAddress } from "ethers";

import { normalizeAmount } from "../../amounts";
import { inTokens, span } from "../../amounts/figures";
import { readRoute, type Route } from "../bridge-contract";
import { ChainKind } from "../chains";
import type { Connection } from "../connection";
import type { NetworkChain } from "../network";
import { bridgeOn } from "./described-bridge";
import type { Lane } from "./order";
import { symbolOf } from "./tokens";
import type { TransferWarning } from "./validation-types";

/** What a leg pays, in the terms of the chain that it reaches. */
export interface Arrival {
  token: string;
  decimals: number;
  amount: bigint;
}

/** The delays on each leg of a transfer of `token`, of which `arrival` is the end. */
export async function foreseeDelays(
  connection: Connection,
  { source, via, dest }: Lane,
  token: string,
  arrival: Arrival,
): Promise<TransferWarning[]> {
  if (!via) return foreseeLeg(connection, source, dest, arrival);
  const home = (await readRoute(bridgeOn(connection, source), via.kind, token)) as Route;
  const amount = normalizeAmount(arrival.amount, arrival.decimals, home.remoteDecimals);
  const legs = await Promise.all([
    foreseeLeg(connection, source, via, { token: home.remoteToken, decimals: home.remoteDecimals, amount }),
    foreseeLeg(connection, via, dest, arrival),
  ]);
  return legs.flat();
}

async function foreseeLeg(
  connection: Connection,
  from: NetworkChain,
  to: NetworkChain,
  { token, decimals, amount }: Arrival,
): Promise<TransferWarning[]> {
  const bridge = bridgeOn(connection, to);
  const [isPaused, route, { available }, reserveRpc] = await Promise.all([
    bridge.isInboundPaused(),
    readRoute(bridge, from.kind, token),
    bridge.getRateLimit(from.kind, token),
    to.kind !== ChainKind.Eth && token === ZeroAddress ? bridge.reserve() : amount,
  ]);
  const unit = { decimals, symbol: symbolOf(to, token) ?? "tokens" };

  const warnings: TransferWarning[] = [];
  if (isPaused) warnings.push({ code: "PAYOUTS_STOPPED", message: `Payouts on ${to.name} are paused` });
  if (!route?.isInboundOpen) warnings.push({ code: "PAYOUTS_STOPPED", message: `The route is closed on ${to.name}` });
  if (amount > available) {
    const delay = span(Number(await bridge.holdDelay()));
    const message = `The rate limit on ${to.name} has room for ${inTokens(available, unit)}: more is held for ${delay}`;
    warnings.push({ code: "RATE_LIMITED", message });
  }
  if (amount > reserveRpc) {
    warnings.push({
      code: "RESERVE_SHORT",
      message: `The reserve has ${inTokens(reserveRpc, unit)}: more waits for a refill`,
    });
  }
  return warnings;
}
