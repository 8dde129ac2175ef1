import { ZeroAddress } from "ethers";

import { BridgedToken__factory, BridgeMint__factory } from "../../../typechain-types";
import { isSameAddress, normalizeAmount } from "../../amounts";
import { max } from "../../amounts/min-max";
import { isOutage } from "../../chain/rpc-pool";
import { nonceOfKey, originOfKey } from "../../chain/transfer-key";
import { inTokens } from "../../deployment/figures";
import { type ChainName, CHAINS } from "../../sdk/chains";
import type { History, Leg } from "./history";
import { type Replay, type ReplayedRoute, sum } from "./replay";

/** A token on Ethereum and its form on one spoke. While it is being listed, only one of the two has a route. */
export interface Pair {
  symbol: string;
  spoke: ChainName;
  home: { token: string; decimals: number };
  away: { token: string; decimals: number };
}

/** For Ethereum and the book's spoke. */
type ByChain<Value> = Partial<Record<ChainName, Value>> & { ethereum: Value };

/** A pair's figures at one moment, all with `decimals`. docs/tasks.md defines them. */
export interface Book {
  symbol: string;
  /** The spoke. */
  chain: ChainName;
  decimals: number;
  addresses: ByChain<string>;
  /** Null if the token refuses to say. */
  held: bigint | null;
  locked: bigint;
  lockedForOthers: bigint;
  outstanding: bigint;
  inFlight: bigint;
  onHold: ByChain<bigint>;
  fees: ByChain<bigint>;
  /** Null for a token that is minted. */
  reserve: bigint | null;
  shortfall: bigint;
  problems: string[];
}

interface SideFigures {
  balance: bigint | null;
  ledger: bigint;
  onHold: bigint;
  fees: bigint;
}

export function routeOf({ routes }: Replay, remote: ChainName, token: string): ReplayedRoute | undefined {
  return routes.find((route) => route.chain === (CHAINS[remote].kind as number) && isSameAddress(route.token, token));
}

/** What the bridge has of a token. Null if the token refuses to say: it must not hide the books of the others. */
export function readBalance({ log: { chain }, head }: Replay, token: string): Promise<bigint | null> {
  if (token === ZeroAddress) return chain.balanceRpc(chain.config.bridge, head.number);
  const balance = BridgedToken__factory.connect(token, chain.runner).balanceOf(chain.config.bridge, {
    blockTag: head.number,
  });
  return balance.catch((error: unknown) => {
    if (isOutage(error)) throw error;
    return null;
  });
}

export function readSupply({ log: { chain }, head }: Replay, token: string): Promise<bigint> {
  return BridgedToken__factory.connect(token, chain.runner).totalSupply({ blockTag: head.number });
}

/** How much of BridgeLock's figure for a spoke and an original those legs are, in the original's decimals. */
export function sumOfLegs(legs: Leg[], spoke: ChainName, original: string): bigint {
  const entries = legs.map(({ entry }) => entry);
  return sum(entries.filter((each) => each.spoke === spoke && each.token === original).map(({ amount }) => amount));
}

async function readSide(here: Replay, remote: ChainName, form: Pair["home"], decimals: number): Promise<SideFigures> {
  const scaled = (amount: bigint): bigint => normalizeAmount(amount, form.decimals, decimals);
  const balance = await readBalance(here, form.token);
  return {
    balance: balance === null ? null : scaled(balance),
    ledger: scaled(routeOf(here, remote, form.token)?.locked ?? 0n),
    onHold: scaled(here.held.get(form.token) ?? 0n),
    fees: scaled(await here.log.chain.bridge.fees(form.token, { blockTag: here.head.number })),
  };
}

/** A forgery that takes a real transfer's nonce and amount leaves the totals right, so each use is matched too. */
function findForgeries(history: History, { spoke, home, away }: Pair): string[] {
  const lanes = [
    ["ethereum", spoke, home.token],
    [spoke, "ethereum", away.token],
  ] as const;
  return lanes.flatMap(([chain, origin, token]) =>
    [...history.on(chain).standing.values()]
      .filter((use) => originOfKey(use.key) === origin && isSameAddress(use.token, token))
      .filter((use) => history.verdictOn(use) === "forged")
      .map(
        ({ key, kind, txHash }) =>
          `nonce ${nonceOfKey(key)}, ${kind} on ${chain} in ${txHash}, matches no transfer from ${origin}`,
      ),
  );
}

/** `checksBalance`: BridgeLock's balance serves all of a token's pairs, so one book alone reports what it lacks. */
export async function readBook(history: History, pair: Pair, checksBalance: boolean): Promise<Book> {
  const { symbol, spoke } = pair;
  const [lock, mint] = [history.on("ethereum").current, history.on(spoke).current];
  const decimals = Math.max(pair.home.decimals, pair.away.decimals);
  const fromHome = (amount: bigint): bigint => normalizeAmount(amount, pair.home.decimals, decimals);
  const home = await readSide(lock, spoke, pair.home, decimals);
  const away = await readSide(mint, "ethereum", pair.away, decimals);

  const allLocked = sum(lock.routes.filter(({ token }) => token === pair.home.token).map(({ locked }) => locked));
  const lockedForOthers = fromHome(allLocked) - home.ledger;
  const isCoin = pair.away.token === ZeroAddress;
  const supply = isCoin ? 0n : await readSupply(mint, pair.away.token);
  // A ledger that was set too low does not make the tokens in people's hands go away.
  const outstanding = max(away.ledger, normalizeAmount(supply, pair.away.decimals, decimals) + away.onHold);
  const moving = [...history.legs.values()].filter((leg) => history.isInFlight(leg));
  const inFlight = fromHome(sumOfLegs(moving, spoke, pair.home.token));

  const lacks = {
    "BridgeLock holds less than it owes":
      home.balance === null || !checksBalance ? 0n : fromHome(allLocked) + home.onHold + home.fees - home.balance,
    "less is locked than is outstanding and in flight": outstanding + inFlight - home.ledger,
    "the reserve cannot pay what is on hold": isCoin ? away.onHold + away.fees - (away.balance ?? 0n) : 0n,
  };
  const shortfalls = Object.entries(lacks).filter(([, amount]) => amount > 0n);
  const { config, runner } = mint.log.chain;
  return {
    symbol,
    chain: spoke,
    decimals,
    addresses: { ethereum: pair.home.token, [spoke]: pair.away.token },
    held: home.balance,
    locked: home.ledger,
    lockedForOthers,
    outstanding,
    inFlight,
    onHold: { ethereum: home.onHold, [spoke]: away.onHold },
    fees: { ethereum: home.fees, [spoke]: away.fees },
    reserve: isCoin
      ? await BridgeMint__factory.connect(config.bridge, runner).reserve({ blockTag: mint.head.number })
      : null,
    shortfall: sum(shortfalls.map(([, amount]) => amount)),
    problems: [
      ...(home.balance === null ? ["the token does not say how much BridgeLock holds"] : []),
      ...shortfalls.map(([what, amount]) => `${what}, by ${inTokens(amount, { symbol, decimals })}`),
      ...findForgeries(history, pair),
    ],
  };
}
