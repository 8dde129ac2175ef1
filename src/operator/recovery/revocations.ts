// After a reorg the attesters' keys stay, so what they signed for the undone transfers is still good, and is public.
import { isSameAddress } from "../../amounts";
import type { History } from "../ledger/history";
import type { Use } from "../ledger/uses";
import type { Findings } from "./findings";

/** A payout or a return that has a signature, or may have one. For a return, `recipient` is the sender. */
export type Signed = Pick<Use, "chain" | "key" | "token" | "amount" | "recipient">;

/** Whether the transfer that has the nonce now would be paid or returned with just this. */
function isRightful(history: History, { key, chain, amount, recipient }: Signed): boolean {
  const leg = history.legs.get(key);
  if (leg?.destination !== chain || leg.payout.amount !== amount) return false;
  return [leg.recipient, history.firstLegOf(leg)?.sender].some((party) => isSameAddress(recipient, party));
}

/**
 * The signatures that would pay something wrong once the remedies are applied: all that has landed under a nonce that is
 * freed, and those of `unlanded` that the origin no longer explains.
 */
export function findRevocations(history: History, { forgeries }: Findings, unlanded: readonly Signed[]): Signed[] {
  const freed = forgeries.filter(({ remedy }) => remedy === "free").map(({ use }) => use);
  const freedKeys = new Set(freed.map(({ key }) => key));
  // A nonce that was held and then returned has had two signatures. Freeing it also drops its earlier revocations.
  const landed = [...history.chains.values()]
    .flatMap(({ current }) => current.arrivals)
    .filter((arrival): arrival is Use => arrival.amount !== null && freedKeys.has(arrival.key));
  const revocable = unlanded.filter(({ chain, key }) => {
    if (!history.acceptanceOf(chain, key)) return false;
    const { current, standing, corrected } = history.on(chain);
    const isOver = (standing.has(key) && !freedKeys.has(key)) || corrected.get(key) === "retired";
    return current.version > 1 && !isOver;
  });

  const revocations = new Map<string, Signed>();
  for (const { chain, key, token, amount, recipient } of [...freed, ...landed, ...revocable]) {
    const signed = { chain, key, token, amount, recipient };
    if (!isRightful(history, signed)) revocations.set([chain, key, amount, recipient].join(), signed);
  }
  return [...revocations.values()];
}
