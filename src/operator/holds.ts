import { getAddress } from "ethers";

import { BridgeError, isSameAddress } from "../amounts";
import { decodeLogs, type Departure } from "../chain/bridge-logs";
import { keyOf, nonceOfKey, originOfKey } from "../chain/transfer-key";
import { moment } from "../deployment/figures";
import { HOLD_REASONS, readRoute } from "../sdk/bridge-contract";
import { type ChainName, CHAINS } from "../sdk/chains";
import { routeIdOf } from "../sdk/nonce";
import type { BridgeEnd } from "./bridge-end";
import type { DeployedBridges } from "./deployed-bridges";
import { withLogs } from "./ledger/bridge-log";
import { readHistory } from "./ledger/common-moment";
import type { History, Leg } from "./ledger/history";
import type { Use } from "./ledger/uses";
import { isForwardRoute, listRoutes, nameRoutes } from "./named-routes";

/** A payout that a bridge has accepted and still owes. */
export interface Hold {
  /** Where it is held. */
  chain: ChainName;
  /** The chain that numbered it. For a second leg, that is Ethereum. */
  origin: ChainName;
  nonce: bigint;
  /** The sender's transaction. Null if no transfer matches the hold. */
  originTxHash: string | null;
  symbol: string;
  decimals: number;
  amount: bigint;
  recipient: string;
  reason: string;
  releaseAt: string;
}

/** Empty if nothing is held under that nonce. */
export async function readHold(
  bridges: DeployedBridges,
  { name, bridge }: BridgeEnd,
  { origin, nonce, originTxHash }: Pick<Hold, "origin" | "nonce" | "originTxHash">,
): Promise<Hold[]> {
  const { token, amount, recipient, reason, releaseAt } = await bridge.holds(CHAINS[origin].kind, nonce);
  const route = reason === 0n ? undefined : await readRoute(bridge, CHAINS[origin].kind, token);
  if (route === undefined) return [];
  const symbol = await bridges.symbols.of({ origin: name, destination: origin }, route);
  const why = { reason: HOLD_REASONS[Number(reason)] ?? String(reason), releaseAt: moment(Number(releaseAt)) };
  return [{ chain: name, origin, nonce, originTxHash, symbol, decimals: route.decimals, amount, recipient, ...why }];
}

/** From the logs alone: Goliath allows too few calls for one to each hold. The replay has checked their total. */
export async function holdsOf(bridges: DeployedBridges, history: History, uses: Use[]): Promise<Hold[]> {
  const holds: Hold[] = [];
  for (const use of uses.filter(({ kind }) => kind === "held")) {
    const { chain, key, token, amount, holdReason, releaseTime } = use;
    const routes = await nameRoutes(bridges, { name: chain }, history.on(chain).current.routes);
    const route = routes.find((each) => each.to === originOfKey(key) && isSameAddress(each.token, token));
    if (route === undefined) continue;
    const leg = history.verdictOn(use) === "forged" ? undefined : history.legOf(use);
    holds.push({
      chain,
      origin: route.to,
      nonce: nonceOfKey(key),
      originTxHash: leg ? (history.firstLegOf(leg) ?? leg).txHash : null,
      symbol: route.symbol,
      decimals: route.decimals,
      amount,
      recipient: getAddress(use.recipient),
      reason: String(holdReason),
      releaseAt: moment(releaseTime ?? 0),
    });
  }
  return holds;
}

/** Every hold on every chain. */
export async function listHolds(bridges: DeployedBridges, { onlyForged = false } = {}): Promise<Hold[]> {
  await bridges.allEnds();
  const history = await withLogs(bridges.terminal, (open) => readHistory(bridges, open));
  const uses = history.standingUses().filter((use) => !onlyForged || history.verdictOn(use) === "forged");
  return holdsOf(bridges, history, uses);
}

/** The transfers that left a chain in one transaction. */
export async function departuresIn({ chain }: BridgeEnd, txHash: string): Promise<Departure[]> {
  const logs = (await chain.receipt(txHash))?.logs ?? [];
  const own = logs.filter(({ address }) => address.toLowerCase() === chain.config.bridge);
  return decodeLogs(chain.config, own).departures;
}

/** The last leg of a transfer so far. Only Ethereum's logs say which nonce a second leg has. */
async function lastLegOf(bridges: DeployedBridges, key: string): Promise<Leg | undefined> {
  const history = await withLogs(bridges.terminal, (open) => readHistory(bridges, open));
  const first = history.legs.get(key);
  const use = first && history.useOf(first);
  return use?.kind === "forwarded" && history.verdictOn(use) !== "forged" ? history.onwardOf(use) : first;
}

/** The holds among a transaction's transfers, on either leg. Empty if all of them are settled. */
export async function findHolds(bridges: DeployedBridges, txHash: string): Promise<Hold[]> {
  for (const end of await bridges.allEnds()) {
    const departures = await departuresIn(end, txHash);
    if (departures.length === 0) continue;

    const routes = await listRoutes(bridges, end);
    const holds: Hold[] = [];
    let unreached: ChainName | undefined;
    for (const { nonce } of departures) {
      const route = routes.find(({ nextNonce }) => routeIdOf(nextNonce) === routeIdOf(nonce));
      if (route === undefined) {
        throw new BridgeError("The transfer is bound for a chain that the description lacks", "OPERATION_NOT_FOUND");
      }
      const isForwarded = isForwardRoute(end.name, route);
      const first = { origin: end.name, nonce, destination: isForwarded ? "ethereum" : route.to };
      const leg = (isForwarded ? await lastLegOf(bridges, keyOf(end.name, nonce)) : undefined) ?? first;
      const destination = await bridges.endOn(leg.destination);
      holds.push(...(await readHold(bridges, destination, { ...leg, originTxHash: txHash })));
      if (!(await destination.bridge.isFinalized(CHAINS[leg.origin].kind, leg.nonce))) unreached = destination.name;
    }
    if (holds.length > 0 || unreached === undefined) return holds;
    throw new BridgeError(
      `The transfer is not held: it has not reached ${unreached}. See ${bridges.terminal.spell("bridge:status")}`,
      "NOT_HELD",
    );
  }
  const where = bridges.names.length > 2 ? "any" : "either";
  throw new BridgeError(
    `No mined transaction with that hash sent a transfer, on ${where} chain`,
    "OPERATION_NOT_FOUND",
  );
}
