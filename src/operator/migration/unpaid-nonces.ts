import { inParallel } from "../../chain/in-parallel";
import { keyOf } from "../../chain/transfer-key";
import { CHAINS } from "../../sdk/chains";
import { routeIdOf } from "../../sdk/nonce";
import type { BridgeEnd } from "../bridge-end";
import type { DeployedBridges } from "../deployed-bridges";
import type { History } from "../ledger/history";
import { nameRoutes } from "../named-routes";
import type { InboundRoute } from "./route-calls";

/**
 * Every route id that a retired bridge accepts, with the nonces that its successor must still pay. The logs name the
 * candidates and the contract confirms each, so a missing log never has a nonce paid twice.
 */
export async function findInboundRoutes(
  bridges: DeployedBridges,
  history: History,
  end: BridgeEnd,
): Promise<InboundRoute[]> {
  const inbound: InboundRoute[] = [];
  for (const { name: origin } of bridges.topology.peersOf(end.name)) {
    const { kind } = CHAINS[origin];
    for (const replay of history.on(origin).replays) {
      for (const { symbol, to, nextNonce, departures } of await nameRoutes(bridges, replay, replay.routes)) {
        if (origin === "ethereum" && to !== end.name) continue;
        const accepted = await end.bridge.inboundRoutes(kind, routeIdOf(nextNonce));
        if (accepted.firstNonce === 0n) continue;

        const candidates = departures
          .map(({ nonce }) => nonce)
          .filter((nonce) => {
            const key = keyOf(origin, nonce);
            const [leg, correction] = [history.legs.get(key), history.on(end.name).corrected.get(key)];
            // `isFinalized` is false of what an earlier bridge paid, unless this one took it over.
            return (
              leg !== undefined && history.isInFlight(leg) && (nonce >= accepted.firstNonce || correction === "freed")
            );
          });
        const areUsed = await inParallel(candidates, (nonce) => end.bridge.isFinalized(kind, nonce));
        const unpaidNonces = candidates.filter((_nonce, index) => !areUsed[index]);
        // An unbroken run of unpaid nonces at the end needs no list.
        let firstNonce = nextNonce > accepted.firstNonce ? nextNonce : accepted.firstNonce;
        while (unpaidNonces.at(-1) === firstNonce - 1n) firstNonce = unpaidNonces.pop() as bigint;
        inbound.push({ symbol, origin, boundFor: to, token: accepted.token, firstNonce, unpaidNonces });
      }
    }
  }
  return inbound;
}
