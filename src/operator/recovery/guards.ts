// What must hold before a nonce is freed.
import { BridgeError } from "../../amounts";
import { MissingLog } from "../../chain/bridge-logs";
import type { History } from "../ledger/history";
import { type Replay, upTo } from "../ledger/replay";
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

/** The thief's signatures are public. While they count, anyone could submit them again under a nonce that is freed. */
export function requireNewAttesters(terminal: Terminal, history: History, { forgeries }: Findings): void {
  const exposed = forgeries.find(({ use, remedy }) => {
    const changes = history.on(use.chain).replays.flatMap(({ log }) => log.attesterChanges);
    return remedy !== "none" && changes.every(({ blockNumber }) => blockNumber <= use.attestedInBlock);
  });
  if (exposed === undefined) return;
  const { chain, txHash } = exposed.use;
  throw new BridgeError(
    `${chain} still has the attesters who signed the forgery in ${txHash}. Replace them with ${terminal.spell("bridge:set-attesters")} first`,
    "ATTESTERS_UNCHANGED",
  );
}
