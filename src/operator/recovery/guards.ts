// What must hold before a nonce is freed.
import { BridgeError } from "../../amounts";
import { MissingLog } from "../../chain/bridge-logs";
import type { AttesterChange } from "../ledger/bridge-log";
import type { History } from "../ledger/history";
import { type Replay, upTo } from "../ledger/replay";
import type { Use } from "../ledger/uses";
import type { Terminal } from "../terminal";
import type { Findings } from "./findings";

/**
 * A node that lacks the newest logs may hide that a forged nonce has been freed, and paid rightly since. The replay
 * catches that unless the amounts cancel. An incident's own suspension is among those logs, and the contract has its time.
 */
export async function checkLastSuspension({ log, head, version }: Replay): Promise<void> {
  if (version === 1) return;
  const { bridge, name, config } = log.chain;
  const logged = upTo(head.number, log.suspensions).at(-1)?.suspendedAt ?? 0n;
  if (logged === (await bridge.holdsSuspendedAt({ blockTag: head.number }))) return;
  throw new MissingLog(`The logs on ${name} lack its last suspension of holds`, config.startBlock);
}

/** The attesters of the bridge that took a use's signatures, as they were then. */
function signersOf(history: History, use: Use): AttesterChange {
  const { replays, current } = history.on(use.chain);
  const { log } = replays.find(({ arrivals }) => arrivals.some(({ txHash }) => txHash === use.txHash)) ?? current;
  const signers = upTo(use.attestedInBlock, log.attesterChanges).at(-1);
  if (signers !== undefined) return signers;
  const message = `The logs on ${use.chain} lack the bridge's first attesters. Check the description's startBlock`;
  throw new BridgeError(message, "INCOMPLETE_HISTORY");
}

/**
 * The thief's signatures are public. While they count, anyone could submit them again under a nonce that is freed.
 * The logs do not say which keys signed, only that a threshold of them did. So this refuses if enough of those surely
 * remain, and warns of any that may be among them.
 */
export async function requireNewAttesters(
  terminal: Terminal,
  history: History,
  { forgeries }: Findings,
): Promise<void> {
  const suspects = new Set<string>();
  for (const [name, { current }] of history.chains) {
    const uses = forgeries.flatMap(({ use, remedy }) => (use.chain === name && remedy !== "none" ? use : []));
    if (uses.length === 0) continue;
    const { bridge } = current.log.chain;
    const [attesters, threshold] = [await bridge.getAttesters(), Number(await bridge.threshold())];
    for (const use of uses) {
      const then = signersOf(history, use);
      const kept = then.attesters.filter((attester) => attesters.includes(attester));
      const removedCount = then.attesters.length - kept.length;
      if (then.threshold - removedCount >= threshold) {
        const problem = `${name} still has the attesters who signed the forgery in ${use.txHash}`;
        const advice = `Replace them with ${terminal.spell("bridge:set-attesters")} first`;
        throw new BridgeError(`${problem}. ${advice}`, "ATTESTERS_UNCHANGED");
      }
      for (const attester of kept) suspects.add(attester);
    }
  }
  if (suspects.size === 0) return;
  terminal.warn(
    `Before you unpause, be sure of these keys. They attested when the forgeries were signed, and still do: ${[...suspects].join(", ")}`,
  );
}
