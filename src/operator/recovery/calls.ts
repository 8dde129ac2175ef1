import { ZeroAddress } from "ethers";

import { nonceOfKey, originOfKey } from "../../chain/transfer-key";
import { bridgeCall } from "../../deployment/bridge-call";
import { inTokens } from "../../deployment/figures";
import { CHAINS } from "../../sdk/chains";
import { tokenInterface } from "../../sdk/interfaces";
import type { BridgeEnd } from "../bridge-end";
import type { Change } from "../changes";
import type { Call } from "../send-call";
import type { Findings, Remedy } from "./findings";
import type { Ledgers, Shortfall } from "./ledgers";

/** A Safe sends a file in one transaction. A nonce with a hold takes some 70,000 gas, and Goliath allows 15,000,000. */
const NONCES_PER_CHANGE = 100;

interface Correction {
  key: string;
  remedy: Remedy;
}

function correctionCalls({ described: { bridge } }: BridgeEnd, corrections: Correction[]): Call[] {
  return [...new Set(corrections.map(({ key }) => originOfKey(key)))].flatMap((origin) => {
    const { kind } = CHAINS[origin];
    const noncesTo = (wanted: Remedy): bigint[] =>
      corrections
        .filter(({ key, remedy }) => remedy === wanted && originOfKey(key) === origin)
        .map(({ key }) => nonceOfKey(key));
    const [toFree, toRetire] = [noncesTo("free"), noncesTo("retire")];
    const calls = noncesTo("void").map((nonce) =>
      bridgeCall(bridge, `Void the hold under nonce ${nonce} from ${origin}`, "voidHold", [kind, nonce]),
    );
    if (toFree.length + toRetire.length === 0) return calls;
    const mark = toFree.length === 0 ? "" : " (ONCE ONLY, and in this pause: later it would free real payouts)";
    const summary = `Free ${toFree.length} and retire ${toRetire.length} of the nonces from ${origin}${mark}`;
    return [...calls, bridgeCall(bridge, summary, "correctNonces", [kind, toFree, toRetire, []])];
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

/** One bridge's part of a recovery, in order. The figures come last, since a void changes them. */
export function planRecovery(end: BridgeEnd, findings: Findings, ledgers: Ledgers, topsUp: boolean): Change[] {
  const corrections = [
    ...findings.forgeries.map(({ use: { chain, key }, remedy }) => ({ chain, key, remedy })),
    ...findings.offspring.map(({ leg: { destination, key }, remedy }) => ({ chain: destination, key, remedy })),
  ].filter(({ chain, remedy }) => chain === end.name && remedy !== "none");
  const changes: Change[] = [];
  do changes.push({ end, calls: correctionCalls(end, corrections.splice(0, NONCES_PER_CHANGE)) });
  while (corrections.length > 0);
  changes.at(-1)?.calls.push(...ledgerCalls(end, ledgers, topsUp));
  return changes;
}
