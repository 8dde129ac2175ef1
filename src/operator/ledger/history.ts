import { isSameAddress, normalizeAmount } from "../../amounts";
import { type Departure, needsIntent } from "../../chain/bridge-logs";
import { keyOf, nonceOfKey, originOfKey } from "../../chain/transfer-key";
import { routeHomeOf } from "../../sdk/bridge-contract";
import { type ChainName, chainNameOf, CHAINS } from "../../sdk/chains";
import { routeIdOf } from "../../sdk/nonce";
import { isForwardRoute } from "../named-routes";
import type { Acceptance } from "./bridge-log";
import { netOf, type Replay, type ReplayedRoute } from "./replay";
import { type Use, type Uses, usesOf } from "./uses";

/** One chain's bridge, after any predecessors whose logs were read too. */
export interface ChainHistory extends Uses {
  current: Replay;
  /** The predecessors, and the current bridge. */
  replays: Replay[];
}

/** A transfer from one chain to the next. One between two spokes has two legs. */
export interface Leg extends Departure {
  key: string;
  origin: ChainName;
  /** Where this leg arrives. */
  destination: ChainName;
  /** The chain that its route names. For a first leg, that lies beyond `destination`. */
  boundFor: ChainName;
  /** What `destination` should take in. */
  payout: { token: string; amount: bigint };
  /** What the recipient gets on `boundFor`. */
  delivery: { token: string; amount: bigint };
  /** Which of BridgeLock's locked figures has it while it is in flight, and how much it is there. */
  entry: { spoke: ChainName; token: string; amount: bigint };
}

/**
 * - `by-intent`: its token and amount are right, and the recipient is in an intent, which no chain has.
 * - `inherited`: a predecessor of the origin numbered it, and its logs were not read.
 * - `spare`: its route id is beyond the origin's. Version 1 pays a transfer so once a forgery has taken its nonce.
 */
export type Verdict = "matches" | "forged" | "by-intent" | "inherited" | "spare";

function legsOf({ name: origin, routes }: Replay, route: ReplayedRoute): Leg[] {
  const boundFor = chainNameOf(route.chain);
  if (boundFor === undefined) return [];
  const isFirstLeg = isForwardRoute(origin, route);
  const { remoteToken, remoteDecimals } = isFirstLeg ? routeHomeOf(routes, route) : route;
  return route.departures.map((departure) => {
    const payout = { token: remoteToken, amount: normalizeAmount(netOf(departure), route.decimals, remoteDecimals) };
    const delivered = normalizeAmount(netOf(departure), route.decimals, route.remoteDecimals);
    const delivery = { token: route.remoteToken, amount: delivered };
    const entry =
      origin === "ethereum"
        ? { spoke: boundFor, token: route.token, amount: netOf(departure) }
        : { spoke: origin, ...payout };
    const destination = isFirstLeg ? "ethereum" : boundFor;
    return {
      ...departure,
      key: keyOf(origin, departure.nonce),
      origin,
      destination,
      boundFor,
      payout,
      delivery,
      entry,
    };
  });
}

/** Pairs what left each chain with what the next made of it. docs/security.md ("Recovery") states the rules. */
export class History {
  readonly chains = new Map<ChainName, ChainHistory>();
  readonly legs = new Map<string, Leg>();
  private readonly onwardLegs = new Map<Use, Leg>();
  private readonly starters = new Map<Leg, Use>();
  private readonly verdicts = new Map<Use, Verdict>();

  constructor(bridges: { current: Replay; predecessors: Replay[] }[]) {
    for (const { current, predecessors } of bridges) {
      const replays = [...predecessors, current];
      const arrivals = replays.flatMap((each) => each.arrivals).sort((a, b) => a.blockNumber - b.blockNumber);
      const uses = usesOf(arrivals);
      this.chains.set(current.name, { ...uses, current, replays });

      // A nonce that was freed can be used twice, so the transaction is part of the link.
      const byCause = new Map(uses.all.map((use) => [use.txHash + use.key, use]));
      for (const leg of replays.flatMap((each) => each.routes.flatMap((route) => legsOf(each, route)))) {
        this.legs.set(leg.key, leg);
        const starter = byCause.get(leg.txHash + (leg.returnOf ?? leg.forwardOf ?? ""));
        if (starter === undefined) continue;
        this.starters.set(leg, starter);
        this.onwardLegs.set(starter, leg);
      }
    }
  }

  on(name: ChainName): ChainHistory {
    const chain = this.chains.get(name);
    if (chain === undefined) throw new Error(`The logs of ${name} were not read`);
    return chain;
  }

  /** Every chain's uses that have their nonces now. */
  standingUses(): Use[] {
    return [...this.chains.values()].flatMap(({ standing }) => [...standing.values()]);
  }

  /** The transfer that has a use's nonce, whether or not the use matches it. */
  legOf({ key, chain }: Use): Leg | undefined {
    const leg = this.legs.get(key);
    return leg?.destination === chain ? leg : undefined;
  }

  useOf({ key, destination }: Leg): Use | undefined {
    return this.chains.get(destination)?.standing.get(key);
  }

  /** The transfer that a return or a forward started. */
  onwardOf(use: Use): Leg | undefined {
    return this.onwardLegs.get(use);
  }

  /** For a second leg, the first. Any other leg is its own. */
  firstLegOf(leg: Leg): Leg | undefined {
    return leg.forwardOf === null ? leg : this.legs.get(leg.forwardOf);
  }

  /** How the current bridge of `destination` accepts a key's route id, if it does. */
  acceptanceOf(destination: ChainName, key: string): Acceptance | undefined {
    const [kind, routeId]: [number, number] = [CHAINS[originOfKey(key)].kind, routeIdOf(nonceOfKey(key))];
    const acceptances = this.chains.get(destination)?.current.log.acceptances;
    return acceptances?.find(({ chain, firstNonce }) => chain === kind && routeIdOf(firstNonce) === routeId);
  }

  /** Whether a leg's nonce is still to be used: it is not used, retired, or left to a predecessor. */
  isInFlight(leg: Leg): boolean {
    if (this.useOf(leg)) return false;
    const correction = this.chains.get(leg.destination)?.corrected.get(leg.key);
    if (correction !== undefined) return correction === "freed";
    return leg.nonce >= (this.acceptanceOf(leg.destination, leg.key)?.firstNonce ?? 0n);
  }

  /** Whether a user sent it, or a return or a forward that matches and still has its nonce. */
  isReal(leg: Leg): boolean {
    const starter = this.starters.get(leg);
    if (starter === undefined) return true;
    return this.on(starter.chain).standing.get(starter.key) === starter && this.verdictOn(starter) !== "forged";
  }

  verdictOn(use: Use): Verdict {
    let verdict = this.verdicts.get(use);
    if (verdict === undefined) {
      // Forgeries under future nonces could vouch for each other in a ring.
      this.verdicts.set(use, "forged");
      this.verdicts.set(use, (verdict = this.judge(use)));
    }
    return verdict;
  }

  private judge(use: Use): Verdict {
    const leg = this.legOf(use);
    if (leg === undefined) return this.judgeStray(use);
    if (use.amount !== leg.payout.amount || !isSameAddress(use.token, leg.payout.token)) return "forged";
    const verdict = this.judgeParty(use, leg);
    return verdict === "forged" || this.isReal(leg) ? verdict : "forged";
  }

  private judgeParty(use: Use, leg: Leg): Verdict {
    const goesTo = this.onwardOf(use)?.boundFor;
    if (use.kind === "returned") {
      // A second leg is logged as BridgeLock's own, and goes back to where the first began.
      const first = this.firstLegOf(leg);
      if (first === undefined) return "inherited";
      return use.recipient === first.sender && goesTo === first.origin ? "matches" : "forged";
    }
    if (use.kind === "forwarded" && goesTo !== leg.boundFor) return "forged";
    if (needsIntent(leg)) return "by-intent";
    return use.recipient === leg.recipient ? "matches" : "forged";
  }

  /** A use whose nonce no transfer has. The replays have checked that none is missing from a route. */
  private judgeStray({ key, kind }: Use): Verdict {
    const origin = this.chains.get(originOfKey(key));
    if (origin === undefined) return "inherited";
    const routeId = routeIdOf(nonceOfKey(key));
    const ids = origin.replays.flatMap(({ routes }) => routes.map(({ nextNonce }) => routeIdOf(nextNonce)));
    if (ids.includes(routeId)) return "forged";
    if (routeId <= origin.current.inheritedRouteId) return "inherited";
    return routeId > Math.max(...ids) && (kind === "paid" || kind === "held") ? "spare" : "forged";
  }
}
