// What each locked figure should be once the nonces are corrected, and what BridgeLock then lacks.
import { ZeroAddress } from "ethers";

import { isSameAddress, normalizeAmount } from "../../amounts";
import { originOfKey } from "../../chain/transfer-key";
import type { ChainName } from "../../sdk/chains";
import type { DeployedBridges } from "../deployed-bridges";
import { readBalance, readSupply, sumOfLegs } from "../ledger/books";
import type { History } from "../ledger/history";
import { sum } from "../ledger/replay";
import type { Use } from "../ledger/uses";
import { isForwardRoute, type NamedRoute, nameRoutes } from "../named-routes";
import { type Findings, voidedBy } from "./findings";

/** One route's locked figure, in the decimals of `chain`. */
export interface LedgerEntry {
  chain: ChainName;
  to: ChainName;
  symbol: string;
  token: string;
  decimals: number;
  /** Once the forged holds are voided. */
  locked: bigint;
  wanted: bigint;
}

/** What BridgeLock lacks of a token. Null if the token refuses to say how much it has. */
export interface Shortfall {
  symbol: string;
  token: string;
  decimals: number;
  amount: bigint | null;
}

export interface Ledgers {
  /** Only those that differ. */
  entries: LedgerEntry[];
  shortfalls: Shortfall[];
}

function totalOf(uses: Use[], chain: ChainName, token: string, origin?: ChainName): bigint {
  const own = uses.filter((use) => use.chain === chain && isSameAddress(use.token, token));
  return sum(own.filter(({ key }) => origin === undefined || originOfKey(key) === origin).map(({ amount }) => amount));
}

function entryOf(
  chain: ChainName,
  { to, symbol, token, decimals }: NamedRoute,
  locked: bigint,
  wanted: bigint,
): LedgerEntry {
  return { chain, to, symbol, token, decimals, locked, wanted };
}

/** A bridged token's figure is its supply and its holds. The coin's is what was bridged in, forged or not. */
async function spokeEntries(
  bridges: DeployedBridges,
  history: History,
  name: ChainName,
  voided: Use[],
): Promise<LedgerEntry[]> {
  const { current } = history.on(name);
  const entries: LedgerEntry[] = [];
  for (const route of await nameRoutes(bridges, current, current.routes)) {
    if (isForwardRoute(name, route)) continue;
    const { token } = route;
    const undone = totalOf(voided, name, token);
    const owed =
      token === ZeroAddress ? route.locked : (await readSupply(current, token)) + (current.held.get(token) ?? 0n);
    entries.push(entryOf(name, route, route.locked - undone, owed - undone));
  }
  return entries;
}

export async function planLedgers(bridges: DeployedBridges, history: History, findings: Findings): Promise<Ledgers> {
  const voided = voidedBy(history, findings);
  const spokes: LedgerEntry[] = [];
  for (const name of bridges.names.slice(1)) spokes.push(...(await spokeEntries(bridges, history, name, voided)));

  const lock = history.on("ethereum").current;
  const home = (await nameRoutes(bridges, lock, lock.routes)).map((route) => {
    const { to, token, remoteToken, decimals, remoteDecimals } = route;
    const outstanding = spokes.find((entry) => entry.chain === to && entry.token === remoteToken)?.wanted ?? 0n;
    const wanted = normalizeAmount(outstanding, remoteDecimals, decimals) + sumOfLegs(findings.owed, to, token);
    return entryOf("ethereum", route, route.locked + totalOf(voided, "ethereum", token, to), wanted);
  });

  const shortfalls: Shortfall[] = [];
  for (const { symbol, token, decimals } of new Map(home.map((entry) => [entry.token, entry])).values()) {
    // A void moves an amount from the holds to a locked figure, and leaves their sum.
    const owedNow =
      sum(lock.routes.filter((route) => route.token === token).map(({ locked }) => locked)) +
      (lock.held.get(token) ?? 0n);
    const change = sum(home.filter((entry) => entry.token === token).map(({ locked, wanted }) => wanted - locked));
    const fees = await lock.log.chain.bridge.fees(token, { blockTag: lock.head.number });
    const balance = await readBalance(lock, token);
    const amount = balance === null ? null : owedNow + change + fees - balance;
    if (amount === null || amount > 0n) shortfalls.push({ symbol, token, decimals, amount });
  }
  return { entries: [...home, ...spokes].filter(({ locked, wanted }) => locked !== wanted), shortfalls };
}
