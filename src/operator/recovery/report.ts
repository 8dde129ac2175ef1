// A recovery as people and scripts read it.
import { getAddress } from "ethers";

import { isSameAddress } from "../../amounts";
import { nonceOfKey, originOfKey } from "../../chain/transfer-key";
import { figure, inTokens } from "../../deployment/figures";
import type { ChainName } from "../../sdk/chains";
import type { ChangeReport } from "../changes";
import type { DeployedBridges } from "../deployed-bridges";
import type { History, Leg } from "../ledger/history";
import type { Use } from "../ledger/uses";
import { type NamedRoute, nameRoutes } from "../named-routes";
import type { Terminal } from "../terminal";
import type { Findings, Remedy } from "./findings";
import { nameOfPayout } from "./intents";
import type { Ledgers } from "./ledgers";

/** A use or a transfer, in the token and the decimals of `chain`, where it arrives. */
interface Item {
  chain: ChainName;
  origin: ChainName;
  nonce: bigint;
  kind: Use["kind"] | "sent";
  symbol: string;
  decimals: number;
  amount: bigint;
  recipient: string;
  txHash: string;
}

export interface RecoveryReport extends Ledgers {
  forgeries: (Item & { remedy: Remedy; displaced: Item | null })[];
  offspring: (Item & { remedy: Remedy })[];
  /** `payoutTxHash` has paid it, under another nonce. */
  paidAlready: (Item & { remedy: Remedy; payoutTxHash: string })[];
  /** Paid with no transfer behind it. */
  unbacked: Item[];
  /** `disputed`: the API has another recipient for it, and `payout` is its name for --diverted. */
  unchecked: (Item & { reason: string; disputed: { recipient: string; payout: string } | null })[];
}

const UNCHECKED_REASONS: Record<string, string> = {
  "by-intent": "its recipient is in an intent",
  inherited: "a predecessor sent it",
  spare: "it has a spare route id",
};
const REMEDIES: Record<Remedy, string> = { free: "Free", retire: "Retire", void: "Void", none: "Cannot undo" };

/** Every honest withdrawal by intent is among them, for good. */
const UNCHECKED_SHOWN = 20;

/** `intended`: the recipients that the API has, where they are not those who were paid. */
export async function reportOf(
  bridges: DeployedBridges,
  history: History,
  { forgeries, offspring, paidAlready, unbacked, unchecked }: Findings,
  intended: ReadonlyMap<Use, string>,
): Promise<Omit<RecoveryReport, keyof Ledgers>> {
  const routes = new Map<ChainName, NamedRoute[]>();
  for (const [name, { current }] of history.chains)
    routes.set(name, await nameRoutes(bridges, current, current.routes));
  const itemOf = (
    use: Pick<Use, "chain" | "key" | "token" | "amount" | "recipient" | "txHash"> & Pick<Item, "kind">,
  ): Item => {
    const { chain, key, kind, token, amount, recipient, txHash } = use;
    const route = routes.get(chain)?.find((each) => isSameAddress(each.token, token));
    const { symbol, decimals } = route ?? { symbol: `units of ${token}`, decimals: 0 };
    const place = { chain, origin: originOfKey(key), nonce: nonceOfKey(key) };
    return { ...place, kind, symbol, decimals, amount, recipient: getAddress(recipient), txHash };
  };
  const sent = (leg: Leg, recipient = leg.recipient): Item =>
    itemOf({ ...leg, ...leg.payout, chain: leg.destination, kind: "sent", recipient });
  return {
    forgeries: forgeries.map(({ use, displaced, remedy }) => ({
      ...itemOf(use),
      remedy,
      displaced: displaced ? sent(displaced, intended.get(use)) : null,
    })),
    offspring: offspring.map(({ leg, remedy }) => ({ ...sent(leg), kind: history.useOf(leg)?.kind ?? "sent", remedy })),
    paidAlready: paidAlready.map(({ leg, payout, remedy }) => ({ ...sent(leg), remedy, payoutTxHash: payout.txHash })),
    unbacked: unbacked.map(itemOf),
    unchecked: unchecked.map((use) => {
      const recipient = intended.get(use);
      const disputed = recipient === undefined ? null : { recipient: getAddress(recipient), payout: nameOfPayout(use) };
      return { ...itemOf(use), reason: UNCHECKED_REASONS[history.verdictOn(use)] ?? "", disputed };
    }),
  };
}

function rowOf(item: Item): string[] {
  const { chain, origin, nonce, kind, recipient, txHash } = item;
  return [`${origin} > ${chain}`, String(nonce), `${kind} ${inTokens(item.amount, item)}`, recipient, txHash];
}

function section(terminal: Terminal, title: string, rows: string[][]): void {
  if (rows.length === 0) return;
  terminal.say(title);
  terminal.table(rows.map((row) => ["", ...row]));
  terminal.say();
}

export function showReport(terminal: Terminal, report: RecoveryReport): void {
  const { forgeries, offspring, paidAlready, unbacked, unchecked, entries } = report;
  const withRemedy = (item: Item & { remedy: Remedy }): string[] => [REMEDIES[item.remedy], ...rowOf(item)];
  if (forgeries.length + offspring.length === 0) terminal.say("No nonce has a forged use.");
  section(terminal, "These match no transfer:", forgeries.map(withRemedy));
  section(terminal, "Forged returns and forwards started these:", offspring.map(withRemedy));
  const displaced = forgeries.flatMap((forgery) => forgery.displaced ?? []);
  section(
    terminal,
    "These real transfers lost their nonces, and their recipients are still owed them:",
    displaced.map(rowOf),
  );
  section(
    terminal,
    "These real transfers have been paid under another nonce, and are owed nothing more:",
    paidAlready.map((item) => [...withRemedy(item), `paid in ${item.payoutTxHash}`]),
  );
  section(
    terminal,
    "These recipients were paid with no transfer behind it, at the bridge's loss:",
    unbacked.map(rowOf),
  );
  const some = unchecked.length > UNCHECKED_SHOWN ? ` (${UNCHECKED_SHOWN} of ${unchecked.length}: --json has all)` : "";
  section(
    terminal,
    `These cannot be checked from the chains, and are left as they are${some}:`,
    unchecked.slice(-UNCHECKED_SHOWN).map((item) => [...rowOf(item), item.reason]),
  );
  section(
    terminal,
    "These locked figures differ, with the forged holds voided:",
    entries.map(({ chain, to, symbol, decimals, locked, wanted }) => [
      `${symbol} on ${chain}, with ${to}`,
      `is ${figure(locked, decimals)}`,
      `should be ${figure(wanted, decimals)}`,
    ]),
  );
}

export function warnOfSafeFiles(terminal: Terminal, { safeFiles }: ChangeReport): void {
  if (safeFiles.length === 0) return;
  terminal.warn(
    "Execute these files in order, once, and before any unpause. Discard those of earlier runs. Then run again",
  );
}

/** What a recovery's calls leave to be done, one sentence each. */
export function leftToDo(
  { forgeries, offspring, paidAlready, unchecked, shortfalls }: RecoveryReport,
  bridge: string,
  topsUp: boolean,
): string[] {
  const left = shortfalls.flatMap(({ amount, ...unit }) => {
    if (amount === null) return `${unit.symbol} does not say how much BridgeLock has, so its figures cannot be set`;
    if (topsUp) return [];
    return `BridgeLock (${bridge}) is short of ${inTokens(amount, unit)}. Send it that and run again, or pass --top-up`;
  });
  for (const { chain, origin, nonce, displaced } of forgeries.filter(({ remedy }) => remedy === "none")) {
    const consequence = displaced
      ? `${displaced.recipient} cannot be paid ${inTokens(displaced.amount, displaced)} under it`
      : "the transfer that gets it cannot be paid";
    left.push(`${chain} cannot free nonce ${nonce} from ${origin}, so ${consequence}`);
  }
  for (const { chain, origin, nonce, kind, remedy } of offspring) {
    if (remedy === "retire" || (kind !== "sent" && kind !== "held")) continue;
    left.push(`${chain} cannot retire nonce ${nonce} from ${origin}, which a forgery started: no attester may sign it`);
  }
  for (const { chain, origin, nonce } of paidAlready.filter(({ remedy }) => remedy !== "retire")) {
    left.push(`${chain} cannot retire nonce ${nonce} from ${origin}, which is paid already: no attester may sign it`);
  }
  for (const { recipient, disputed } of unchecked) {
    if (disputed === null) continue;
    const doubt = `A withdrawal by intent was paid to ${recipient}, and the API has ${disputed.recipient}`;
    left.push(`${doubt}. If you are sure that the API is right, run again with --diverted ${disputed.payout}`);
  }
  return left;
}
