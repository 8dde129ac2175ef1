import { ZeroAddress } from "ethers";

import { isSameAddress, normalizeAmount } from "../../amounts";
import { max } from "../../amounts/min-max";
import type { LaneId } from "../../chain/lane-id";
import type { Symbols } from "../../chain/symbols";
import type { ChainBacking, RouteLimit, TokenBacking } from "../../sdk/api-types";
import { type ChainName, chainNameOf } from "../../sdk/chains";
import { routeIdOf } from "../../sdk/nonce";
import type { BridgeReading, LimitedRoute } from "./bridge-reading";
import type { UnpaidLeg } from "./unpaid";

type Readings = ReadonlyMap<ChainName, BridgeReading>;

/** A token's route at each end, between Ethereum and one spoke. */
interface Pair {
  spoke: ChainName;
  home: LimitedRoute;
  away: LimitedRoute;
  /** The spoke's supply or reserve. */
  funds: bigint | undefined;
}

function sum(amounts: bigint[]): bigint {
  return amounts.reduce((total, amount) => total + amount, 0n);
}

function addressOf(token: string): string | null {
  return token === ZeroAddress ? null : token;
}

/** Undefined if the spoke is not served, or has yet to list the token. */
function pairOf(home: LimitedRoute, readings: Readings): Pair | undefined {
  const spoke = chainNameOf(home.chain);
  const reading = spoke && readings.get(spoke);
  const away = reading?.ledger.find(({ token }) => token === home.remoteToken);
  return spoke && away && { spoke, home, away, funds: reading?.funds.get(away.token) };
}

function limitOf(lane: LaneId, sending: LimitedRoute, paying: LimitedRoute, decimals: number): RouteLimit {
  const { capacity, available, window } = paying.limit;
  return {
    ...lane,
    routeId: routeIdOf(sending.nextNonce),
    isOpen: sending.isOutboundOpen && paying.isInboundOpen,
    capacity: `${normalizeAmount(capacity, paying.decimals, decimals)}`,
    available: `${normalizeAmount(available, paying.decimals, decimals)}`,
    windowSeconds: Number(window),
  };
}

function figuresOf(
  { spoke, home, away, funds }: Pair,
  unpaid: readonly UnpaidLeg[],
  decimals: number,
): { chain: ChainBacking; inFlight: bigint; heldAtHome: bigint; limits: RouteLimit[] } {
  const [deposits, withdrawals] = [
    { origin: "ethereum", destination: spoke },
    { origin: spoke, destination: "ethereum" },
  ] as const;
  const total = (wanted: UnpaidLeg["state"], { origin, destination }: LaneId): bigint => {
    const { token } = origin === "ethereum" ? home : away;
    const legs = unpaid.flatMap(({ leg, state }) => (state === wanted ? leg : []));
    return sum(
      legs
        .filter((leg) => leg.origin === origin && leg.destination === destination && isSameAddress(leg.token, token))
        .map((leg) => normalizeAmount(leg.gross - leg.fee, leg.decimals, decimals)),
    );
  };
  const bothWays = (state: UnpaidLeg["state"]): bigint => total(state, deposits) + total(state, withdrawals);
  const scaled = (amount: bigint): bigint => normalizeAmount(amount, away.decimals, decimals);

  const isCoin = away.token === ZeroAddress;
  // An early leg is on the spoke's ledger and not on Ethereum's, in either direction. Left in, it would look unbacked.
  const moving = bothWays("in flight") - bothWays("early");
  // A ledger that was set too low does not make the tokens in people's hands go away.
  const recorded = scaled(max(away.locked, isCoin ? 0n : (funds ?? 0n)));
  return {
    chain: {
      chain: spoke,
      address: addressOf(away.token),
      outstanding: `${max(recorded - max(-moving, 0n), 0n)}`,
      heldPayouts: `${total("held", deposits)}`,
      reserve: isCoin ? `${scaled(funds ?? 0n)}` : null,
    },
    inFlight: max(moving, 0n),
    heldAtHome: total("held", withdrawals),
    limits: [limitOf(deposits, home, away, decimals), limitOf(withdrawals, away, home, decimals)],
  };
}

/** The figures of each token that Ethereum shares with a spoke, in the order of BridgeLock's routes. */
export async function tokenBackings(
  symbols: Symbols,
  readings: Readings,
  unpaid: readonly UnpaidLeg[],
): Promise<TokenBacking[]> {
  const { ledger, funds } = readings.get("ethereum") as BridgeReading;
  const tokens: TokenBacking[] = [];
  for (const [token, balance] of funds) {
    const routes = ledger.filter((route) => route.token === token);
    const pairs = routes.flatMap((route) => pairOf(route, readings) ?? []);
    if (pairs[0] === undefined) continue;
    const { spoke, home } = pairs[0];
    const decimals = Math.max(home.decimals, ...pairs.map(({ away }) => away.decimals));
    const scaled = (amount: bigint): bigint => normalizeAmount(amount, home.decimals, decimals);

    const figures = pairs.map((pair) => figuresOf(pair, unpaid, decimals));
    const unpaired = routes.filter((route) => !pairs.some((pair) => pair.home === route));
    const lockedElsewhere = scaled(sum(unpaired.map(({ locked }) => locked)));
    const inFlight = sum(figures.map((each) => each.inFlight));
    const heldPayouts = sum(figures.map(({ heldAtHome }) => heldAtHome));
    const outstanding = sum(figures.map(({ chain }) => BigInt(chain.outstanding)));
    tokens.push({
      symbol: await symbols.of({ origin: "ethereum", destination: spoke }, home),
      decimals,
      address: addressOf(token),
      balance: balance === undefined ? null : `${scaled(balance)}`,
      owed: `${outstanding + lockedElsewhere + inFlight + heldPayouts}`,
      chains: figures.map(({ chain }) => chain),
      lockedElsewhere: `${lockedElsewhere}`,
      inFlight: `${inFlight}`,
      heldPayouts: `${heldPayouts}`,
      limits: figures.flatMap(({ limits }) => limits),
    });
  }
  return tokens;
}
