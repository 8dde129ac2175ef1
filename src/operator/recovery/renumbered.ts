// A transfer that a reorg has given another nonce looks unpaid, and its payout looks forged. This pairs the two.
import { isSameAddress } from "../../amounts";
import { needsIntent } from "../../chain/bridge-logs";
import type { History, Leg } from "../ledger/history";
import { netOf } from "../ledger/replay";
import type { Use } from "../ledger/uses";

type Payment = Pick<Use, "chain" | "token" | "amount" | "recipient">;

function deliveryOf(_history: History, { boundFor, delivery, recipient }: Leg): Payment {
  return { chain: boundFor, ...delivery, recipient };
}

/** What the leg's return would pay. A return itself is never returned. */
function refundOf(history: History, leg: Leg): Payment | undefined {
  const first = history.firstLegOf(leg);
  if (first?.returnOf !== null) return undefined;
  return { chain: first.origin, token: first.token, amount: netOf(first), recipient: first.sender };
}

function isSamePayment(use: Use, payment: Payment | undefined): boolean {
  return (
    use.chain === payment?.chain &&
    use.amount === payment.amount &&
    isSameAddress(use.token, payment.token) &&
    isSameAddress(use.recipient, payment.recipient)
  );
}

/**
 * The unsettled transfers whose funds an unexplained payout has already brought to the recipient, or back to the sender,
 * each with that payout. A payout settles one transfer at most.
 */
export function findPaidAlready(history: History, payouts: readonly Use[], unsettled: readonly Leg[]): Map<Leg, Use> {
  const [pairs, unpaired] = [new Map<Leg, Use>(), new Set(payouts)];
  for (const endingOf of [deliveryOf, refundOf]) {
    for (const use of unpaired) {
      const leg = unsettled.find((each) => !pairs.has(each) && isSamePayment(use, endingOf(history, each)));
      if (leg === undefined) continue;
      pairs.set(leg, use);
      unpaired.delete(use);
    }
  }
  return pairs;
}

/** The displaced transfers that have been paid under a spare route id. Freeing their nonces would pay them again. */
export function findPaidUnderSpareIds(history: History, displaced: readonly Leg[]): Set<Leg> {
  const renumbered = new Set<Leg>();
  for (const use of history.standingUses().filter((each) => history.verdictOn(each) === "spare")) {
    const paid = displaced.find(
      (leg) =>
        !renumbered.has(leg) &&
        leg.destination === use.chain &&
        (leg.recipient === use.recipient || needsIntent(leg)) &&
        leg.payout.amount === use.amount &&
        isSameAddress(leg.payout.token, use.token),
    );
    if (paid) renumbered.add(paid);
  }
  return renumbered;
}
