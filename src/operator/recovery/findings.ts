// Which uses are forged, which transfers are still owed, and what each bridge can do about that.
import type { ChainName } from "../../sdk/chains";
import type { History, Leg } from "../ledger/history";
import type { Use } from "../ledger/uses";
import { findPaidAlready, findPaidUnderSpareIds } from "./renumbered";

/** `none`: the bridge is of version 1, or does not accept the nonce's route id. */
export type Remedy = "free" | "retire" | "void" | "none";

export interface Findings {
  /** `displaced` is the real transfer that has the nonce, if there is one yet and it is still owed. */
  forgeries: { use: Use; displaced: Leg | undefined; remedy: Remedy }[];
  /** The transfers that forged returns and forwards started, and that are not retired. */
  offspring: { leg: Leg; remedy: Remedy }[];
  /** The real transfers that an unexplained payout has settled under another nonce. Their own must never be used. */
  paidAlready: { leg: Leg; payout: Use; remedy: Remedy }[];
  /** The unexplained payouts that have settled no transfer. They are the loss. */
  unbacked: Use[];
  /** The uses that the chains can neither confirm nor refute. They are left. */
  unchecked: Use[];
  /** The real transfers that will be in flight once the remedies are applied, or that a forgery blocks. */
  owed: Leg[];
}

/** `diverted`: uses that the operator knows to be forged, though the chains cannot tell. */
export function examine(history: History, diverted: ReadonlySet<Use>): Findings {
  const remedyFor = (chain: ChainName, key: string, wanted: Remedy): Remedy => {
    const { current, standing } = history.on(chain);
    if (current.version === 1) return standing.get(key)?.kind === "held" ? "void" : "none";
    return history.acceptanceOf(chain, key) ? wanted : "none";
  };
  const isForged = (use: Use): boolean => diverted.has(use) || history.verdictOn(use) === "forged";
  const legs = [...history.legs.values()].filter(({ destination }) => history.chains.has(destination));
  const real = legs.filter((leg) => history.isReal(leg));
  const displaced = real.filter((leg) => {
    const use = history.useOf(leg);
    return use !== undefined && isForged(use);
  });
  const renumbered = findPaidUnderSpareIds(history, displaced);
  const owed = [...real.filter((leg) => history.isInFlight(leg)), ...displaced.filter((leg) => !renumbered.has(leg))];
  const held = real.filter((leg) => history.useOf(leg)?.kind === "held" && !displaced.includes(leg));
  const payouts = history.standingUses().filter((use) => use.kind === "paid" && isForged(use));
  const paidAlready = findPaidAlready(history, payouts, [...owed, ...held]);
  const settling = new Set(paidAlready.values());

  const forgeries = history.standingUses().flatMap((use) => {
    const leg = history.legOf(use);
    // The nonce of a forgery's offspring is retired, whatever has used it.
    if (!isForged(use) || (leg && !history.isReal(leg))) return [];
    if (leg && renumbered.has(leg)) return [];
    return {
      use,
      displaced: leg && paidAlready.has(leg) ? undefined : leg,
      remedy: remedyFor(use.chain, use.key, "free"),
    };
  });
  const offspring = legs
    .filter((leg) => !history.isReal(leg) && (history.useOf(leg) !== undefined || history.isInFlight(leg)))
    .map((leg) => ({ leg, remedy: remedyFor(leg.destination, leg.key, "retire") }));
  return {
    forgeries,
    offspring,
    paidAlready: [...paidAlready].map(([leg, payout]) => ({
      leg,
      payout,
      remedy: remedyFor(leg.destination, leg.key, "retire"),
    })),
    unbacked: payouts.filter((use) => !settling.has(use)),
    unchecked: history.standingUses().filter((use) => !isForged(use) && history.verdictOn(use) !== "matches"),
    owed: owed.filter((leg) => !paidAlready.has(leg)),
  };
}

/** The holds that the remedies void. */
export function voidedBy(history: History, { forgeries, offspring, paidAlready }: Findings): Use[] {
  const isCorrected = ({ remedy }: { remedy: Remedy }): boolean => remedy !== "none";
  const uses = [
    ...forgeries.filter(isCorrected).map(({ use }) => use),
    ...[...offspring, ...paidAlready].filter(isCorrected).flatMap(({ leg }) => history.useOf(leg) ?? []),
  ];
  return [...new Set(uses)].filter(({ kind }) => kind === "held");
}
