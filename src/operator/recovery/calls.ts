import { ZeroAddress } from "ethers";

import { nonceOfKey, originOfKey } from "../../chain/transfer-key";
import { bridgeCall } from "../../deployment/bridge-call";
import { inTokens } from "../../deployment/figures";
import { type ChainName, CHAINS } from "../../sdk/chains";
import { tokenInterface } from "../../sdk/interfaces";
import type { BridgeEnd } from "../bridge-end";
import type { Change } from "../changes";
import type { Leg } from "../ledger/history";
import type { Call } from "../send-call";
import type { Findings, Remedy } from "./findings";
import type { Ledgers, Shortfall } from "./ledgers";
import type { Signed } from "./revocations";

/** A Safe sends a file in one transaction. A nonce with a hold takes some 70,000 gas, and Goliath allows 15,000,000. */
const NONCES_PER_CHANGE = 100;

interface Correction {
  chain: ChainName;
  key: string;
  remedy: Remedy;
}

function correctionCalls(
  { described: { bridge } }: BridgeEnd,
  corrections: Correction[],
  revocations: Signed[],
): Call[] {
  return [...new Set([...corrections, ...revocations].map(({ key }) => originOfKey(key)))].flatMap((origin) => {
    const { kind } = CHAINS[origin];
    const noncesTo = (wanted: Remedy): bigint[] =>
      corrections
        .filter(({ key, remedy }) => remedy === wanted && originOfKey(key) === origin)
        .map(({ key }) => nonceOfKey(key));
    const [toFree, toRetire] = [noncesTo("free"), noncesTo("retire")];
    const toRevoke = revocations
      .filter(({ key }) => originOfKey(key) === origin)
      .map(({ key, token, amount, recipient }) => [nonceOfKey(key), token, amount, recipient]);
    const calls = [...new Set(noncesTo("void"))].map((nonce) =>
      bridgeCall(bridge, `Void the hold under nonce ${nonce} from ${origin}`, "voidHold", [kind, nonce]),
    );
    if (toFree.length + toRetire.length + toRevoke.length === 0) return calls;
    const mark = toFree.length === 0 ? "" : " (ONCE ONLY, and in this pause: later it would free real payouts)";
    const revoking = toRevoke.length === 0 ? "" : `, and revoke ${toRevoke.length} of their payouts`;
    const summary = `Free ${toFree.length} and retire ${toRetire.length} of the nonces from ${origin}${revoking}${mark}`;
    return [...calls, bridgeCall(bridge, summary, "correctNonces", [kind, toFree, toRetire, toRevoke])];
  });
}

function topUpCall({ described: { bridge } }: BridgeEnd, shortfall: Shortfall): Call[] {
  const { token, amount } = shortfall;
  if (amount === null) return [];
  const summary = `Make good ${inTokens(amount, shortfall)}`;
  if (token === ZeroAddress) return [{ ...bridgeCall(bridge, summary, "fundReserve"), valueRpc: amount }];
  return [
    { summary, to: token, data: tokenInterface().encodeFunctionData("transfer", [bridge, amount]), valueRpc: 0n },
  ];
}

/** BridgeLock refuses a figure that its balance does not cover, so a token that stays short is left out. */
function ledgerCalls(end: BridgeEnd, { entries, shortfalls }: Ledgers, topsUp: boolean): Call[] {
  const lacking = end.name === "ethereum" ? shortfalls : [];
  const isCovered = (token: string): boolean =>
    lacking.every((shortfall) => shortfall.token !== token || (topsUp && shortfall.amount !== null));
  const settable = entries.filter(({ chain, token }) => chain === end.name && isCovered(token));
  const figures = settable.map((entry) => `${inTokens(entry.wanted, entry)} with ${entry.to}`);
  const values = settable.map(({ to, token, wanted }) => [CHAINS[to].kind, token, wanted]);
  const setting = bridgeCall(
    end.described.bridge,
    `Set what is locked to ${figures.join(" and ")}`,
    "setLockedTokens",
    [values],
  );
  return [
    ...(topsUp ? lacking.flatMap((each) => topUpCall(end, each)) : []),
    ...(settable.length > 0 ? [setting] : []),
  ];
}

/** A bridge's corrections, a Safe file's worth at a time. Those of one nonce stay together. */
function changesOf(end: BridgeEnd, corrections: Correction[], revocations: readonly Signed[]): Change[] {
  const own = corrections.filter(({ chain, remedy }) => chain === end.name && remedy !== "none");
  const revoked = revocations.filter(({ chain }) => chain === end.name);
  const keys = [...new Set([...own, ...revoked].map(({ key }) => key))];
  const changes: Change[] = [];
  do {
    const chunk = new Set(keys.splice(0, NONCES_PER_CHANGE));
    const isInChunk = ({ key }: { key: string }): boolean => chunk.has(key);
    changes.push({ end, calls: correctionCalls(end, own.filter(isInChunk), revoked.filter(isInChunk)) });
  } while (keys.length > 0);
  return changes;
}

/**
 * A recovery's calls, in order. A transfer that is paid already is retired no later than its payout's nonce is freed:
 * after that, nothing would show a second run that it is paid. The figures come last, since a void changes them.
 */
export function planRecovery(
  ends: readonly BridgeEnd[],
  { forgeries, offspring, paidAlready }: Findings,
  ledgers: Ledgers,
  topsUp: boolean,
  revocations: readonly Signed[] = [],
): Change[] {
  const ofLeg = ({ leg, remedy }: { leg: Leg; remedy: Remedy }): Correction => ({
    chain: leg.destination,
    key: leg.key,
    remedy,
  });
  const ofUses = forgeries.map(({ use: { chain, key }, remedy }) => ({ chain, key, remedy }));
  const retired = new Set(paidAlready.map(({ leg }) => leg.key));
  const first = [...ofUses.filter(({ key }) => retired.has(key)), ...paidAlready.map(ofLeg)];
  const rest = [...ofUses.filter(({ key }) => !retired.has(key)), ...offspring.map(ofLeg)];
  const stillNeeded = revocations.filter(({ key }) => !retired.has(key));

  const isAcrossChains = paidAlready.some(({ leg, payout }) => leg.destination !== payout.chain);
  const ahead = isAcrossChains ? ends.flatMap((end) => changesOf(end, first, [])) : [];
  return ahead.concat(
    ends.flatMap((end) => {
      const changes = changesOf(end, isAcrossChains ? rest : [...first, ...rest], stillNeeded);
      changes.at(-1)?.calls.push(...ledgerCalls(end, ledgers, topsUp));
      return changes;
    }),
  );
}
