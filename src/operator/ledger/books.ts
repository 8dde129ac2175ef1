import { ZeroAddress } from "ethers";

import { BridgedToken__factory, BridgeMint__factory } from "../../../typechain-types";
import { isSameAddress, normalizeAmount } from "../../amounts";
import { max } from "../../amounts/min-max";
import { isOutage } from "../../chain/rpc-pool";
import { nonceOfKey } from "../../chain/transfer-key";
import { inTokens } from "../../deployment/figures";
import { type BothSides, otherSide, type SideName, SIDES } from "../../deployment/parameters";
import { readRoutes } from "../../sdk/bridge-contract";
import { inFlight, sourceOf } from "./pair-transfers";
import { netOf, type Replay, type ReplayedRoute, sum } from "./replay";

/** One token's two forms. While it is being listed, only one side has a route. */
export interface Pair {
  symbol: string;
  addresses: BothSides<string>;
  decimals: BothSides<number>;
}

/** A token's figures at one moment, all with `decimals`. docs/tasks.md defines them. */
export interface Book {
  symbol: string;
  decimals: number;
  addresses: BothSides<string>;
  /** Null if the token refuses to say. */
  held: bigint | null;
  locked: bigint;
  lockedForOthers: bigint;
  outstanding: bigint;
  inFlight: bigint;
  onHold: BothSides<bigint>;
  fees: BothSides<bigint>;
  /** Null for a token that is minted. */
  reserve: bigint | null;
  shortfall: bigint;
  problems: string[];
}

interface SideFigures {
  balance: bigint | null;
  ledger: bigint;
  leaving: bigint;
  onHold: bigint;
  fees: bigint;
}

function routeOf({ routes }: Replay, token: string): ReplayedRoute | undefined {
  return routes.find((route) => route.token === token);
}

function readBalance({ log: { chain }, head }: Replay, token: string): Promise<bigint | null> {
  if (token === ZeroAddress) return chain.balanceRpc(chain.config.bridge, head.number);
  const balance = BridgedToken__factory.connect(token, chain.runner).balanceOf(chain.config.bridge, {
    blockTag: head.number,
  });
  // One broken token must not hide the books of the others.
  return balance.catch((error: unknown) => {
    if (isOutage(error)) throw error;
    return null;
  });
}

async function readSide(
  replays: BothSides<Replay>,
  side: SideName,
  pair: Pair,
  decimals: number,
): Promise<SideFigures> {
  const [here, token] = [replays[side], pair.addresses[side]];
  const { bridge } = here.log.chain;
  const at = { blockTag: here.head.number };
  const route = routeOf(here, token);
  const scaled = (amount: bigint): bigint => normalizeAmount(amount, pair.decimals[side], decimals);
  const balance = await readBalance(here, token);
  return {
    balance: balance === null ? null : scaled(balance),
    ledger: scaled(route?.locked ?? 0n),
    leaving: scaled(route ? sum(inFlight(here, route, replays[otherSide(side)]).map(netOf)) : 0n),
    onHold: scaled(await bridge.held(token, at)),
    fees: scaled(await bridge.fees(token, at)),
  };
}

/** A forgery that takes a real transfer's nonce and amount leaves the totals right, so each payout is matched too. */
function findForgeries(replays: BothSides<Replay>, { addresses }: Pair): string[] {
  return SIDES.flatMap((side) => {
    const origin = replays[otherSide(side)];
    return [...replays[side].settlements.values()]
      .filter((arrival) => isSameAddress(arrival.token, addresses[side]) && sourceOf(arrival, origin) === "forged")
      .map(
        ({ key, kind, txHash }) =>
          `nonce ${nonceOfKey(key)}, ${kind} on ${side} in ${txHash}, matches no transfer from ${origin.name}`,
      );
  });
}

export async function readBook(replays: BothSides<Replay>, pair: Pair): Promise<Book> {
  const { symbol, addresses } = pair;
  const decimals = Math.max(pair.decimals.ethereum, pair.decimals.goliath);
  const home = await readSide(replays, "ethereum", pair, decimals);
  const away = await readSide(replays, "goliath", pair, decimals);

  const everyRoute = await readRoutes(replays.ethereum.log.chain.bridge, replays.ethereum.head.number);
  const allLocked = sum(everyRoute.filter(({ token }) => token === addresses.ethereum).map(({ locked }) => locked));
  const lockedForOthers = normalizeAmount(allLocked, pair.decimals.ethereum, decimals) - home.ledger;

  const { runner, config } = replays.goliath.log.chain;
  const at = { blockTag: replays.goliath.head.number };
  const isCoin = addresses.goliath === ZeroAddress;
  const supply = isCoin ? 0n : await BridgedToken__factory.connect(addresses.goliath, runner).totalSupply(at);
  // A ledger that was set too low does not make the tokens in people's hands go away.
  const outstanding = max(away.ledger, normalizeAmount(supply, pair.decimals.goliath, decimals) + away.onHold);
  const moving = home.leaving + away.leaving;

  const lacks = {
    "BridgeLock holds less than it owes":
      home.balance === null ? 0n : home.ledger + lockedForOthers + home.onHold + home.fees - home.balance,
    "less is locked than is outstanding and in flight": outstanding + moving - home.ledger,
    "the reserve cannot pay what is on hold": isCoin ? away.onHold + away.fees - (away.balance ?? 0n) : 0n,
  };
  const shortfalls = Object.entries(lacks).filter(([, amount]) => amount > 0n);
  return {
    symbol,
    decimals,
    addresses,
    held: home.balance,
    locked: home.ledger,
    lockedForOthers,
    outstanding,
    inFlight: moving,
    onHold: { ethereum: home.onHold, goliath: away.onHold },
    fees: { ethereum: home.fees, goliath: away.fees },
    reserve: isCoin ? await BridgeMint__factory.connect(config.bridge, runner).reserve(at) : null,
    shortfall: sum(shortfalls.map(([, amount]) => amount)),
    problems: [
      ...(home.balance === null ? ["the token does not say how much BridgeLock holds"] : []),
      ...shortfalls.map(([what, amount]) => `${what}, by ${inTokens(amount, { symbol, decimals })}`),
      ...findForgeries(replays, pair),
    ],
  };
}
