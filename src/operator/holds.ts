import { BridgeError } from "../amounts";
import { decodeLogs } from "../chain/bridge-logs";
import { nonceOfKey } from "../chain/transfer-key";
import { moment } from "../deployment/figures";
import { type BothSides, otherSide, type SideName, SIDES } from "../deployment/parameters";
import { HOLD_REASONS } from "../sdk/bridge-contract";
import type { BridgeEnd } from "./bridge-end";
import type { DeployedBridges } from "./deployed-bridges";
import { withLogs } from "./ledger/bridge-log";
import { replayBoth } from "./ledger/common-moment";
import { sourceOf } from "./ledger/pair-transfers";
import { findRoute, remoteKindOf } from "./named-routes";

/** A payout that a bridge has accepted and still owes. */
export interface Hold {
  /** Where it is held. */
  chain: SideName;
  nonce: bigint;
  /** Null if no transfer of the other bridge matches it. */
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
  end: BridgeEnd,
  nonce: bigint,
  originTxHash: string | null,
): Promise<Hold[]> {
  const { token, amount, recipient, reason, releaseAt } = await end.bridge.holds(remoteKindOf(end), nonce);
  if (reason === 0n) return [];
  const { symbol, decimals } = await findRoute(bridges, end, token);
  const why = { reason: HOLD_REASONS[Number(reason)] ?? String(reason), releaseAt: moment(Number(releaseAt)) };
  return [{ chain: end.name, nonce, originTxHash, symbol, decimals, amount, recipient, ...why }];
}

/** Every hold on both chains, found from the logs. */
export async function listHolds(
  bridges: DeployedBridges,
  ends: BothSides<BridgeEnd>,
  { onlyForged = false } = {},
): Promise<Hold[]> {
  const replays = await withLogs(bridges.terminal, (open) => replayBoth(ends, open));
  const holds: Hold[] = [];
  for (const side of SIDES) {
    for (const arrival of replays[side].settlements.values()) {
      if (arrival.kind !== "held") continue;
      const source = sourceOf(arrival, replays[otherSide(side)]);
      if (onlyForged && source !== "forged") continue;
      const originTxHash = typeof source === "string" ? null : source.txHash;
      holds.push(...(await readHold(bridges, ends[side], nonceOfKey(arrival.key), originTxHash)));
    }
  }
  return holds;
}

/** The holds among a transaction's transfers. Empty if all of them are settled. */
export async function findHolds(bridges: DeployedBridges, ends: BothSides<BridgeEnd>, txHash: string): Promise<Hold[]> {
  for (const side of SIDES) {
    const [{ chain }, destination] = [ends[side], ends[otherSide(side)]];
    const logs = (await chain.receipt(txHash))?.logs ?? [];
    const own = logs.filter(({ address }) => address.toLowerCase() === chain.config.bridge);
    const { departures } = decodeLogs(chain.config, own);
    if (departures.length === 0) continue;

    const holds = (
      await Promise.all(departures.map(({ nonce }) => readHold(bridges, destination, nonce, txHash)))
    ).flat();
    const settled = await Promise.all(departures.map(({ nonce }) => destination.bridge.isFinalized(chain.kind, nonce)));
    if (holds.length > 0 || settled.every(Boolean)) return holds;
    throw new BridgeError(
      `The transfer is not held: it has not reached ${destination.name}. See ${bridges.terminal.spell("bridge:status")}`,
      "NOT_HELD",
    );
  }
  throw new BridgeError("No mined transaction with that hash sent a transfer, on either chain", "OPERATION_NOT_FOUND");
}
