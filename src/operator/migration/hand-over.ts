// The old bridge's part of a migration: the notice, and giving up its funds.
import { nonceOfKey, originOfKey } from "../../chain/transfer-key";
import { bridgeCall } from "../../deployment/bridge-call";
import { CHAINS } from "../../sdk/chains";
import type { Replay } from "../ledger/replay";
import { usesOf } from "../ledger/uses";
import type { NamedRoute } from "../named-routes";
import type { Call } from "../send-call";
import type { Move } from "./successor";

/** How long after its end a notice of version 2 holds. One of version 1 is kept to the same: an old one warns nobody. */
const NOTICE_VALID_SECONDS = 14 * 86_400;

/** Announces the successor, unless a notice for it is running, or has run and not lapsed. */
export async function noticeCalls({ end, address }: Move): Promise<Call[]> {
  const { bridge, chain, described } = end;
  const lapsesAt = Number(await bridge.migratableAt()) + NOTICE_VALID_SECONDS;
  if ((await bridge.successor()) === address && (await chain.header("latest")).time < lapsesAt) return [];
  return [bridgeCall(described.bridge, `Announce a move to ${address}`, "announceSuccessor", [address])];
}

/** Voids the holds, whose transfers the successor then takes over as unpaid, and hands over each token. */
export function handOverCalls({ end, address }: Move, old: Replay, routes: NamedRoute[]): Call[] {
  const { bridge } = end.described;
  const holds = [...usesOf(old.arrivals).standing.values()].filter(({ kind }) => kind === "held");
  const voids = holds.map(({ key }) => {
    const [origin, nonce] = [originOfKey(key), nonceOfKey(key)];
    return bridgeCall(bridge, `Void the hold under nonce ${nonce} from ${origin}`, "voidHold", [
      CHAINS[origin].kind,
      nonce,
    ]);
  });
  const symbols = new Map(routes.map(({ token, symbol }) => [token, symbol]));
  for (const { token } of old.log.migrations) symbols.delete(token);
  const moves = [...symbols].map(([token, symbol]) =>
    bridgeCall(bridge, `Hand ${symbol} over to ${address}`, "migrate", [token]),
  );
  return [...voids, ...moves];
}

/** What a route had locked when its token was handed over. */
export function lockedAtHandOver({ log }: Replay, { chain, token }: NamedRoute): bigint {
  const txHash = log.migrations.find((migration) => migration.token === token)?.txHash;
  // A batch may set a figure and then migrate, which sets it to zero.
  const cleared = log.adjustments.filter(
    (each) => each.txHash === txHash && each.chain === chain && each.token === token,
  );
  return cleared.at(-1)?.before ?? 0n;
}
