import { isSameAddress } from "../../amounts";
import { messageOf } from "../../amounts/errors";
import { retrying } from "../../sdk/api/retry";
import { ApiError } from "../../sdk/errors";
import type { DeployedBridges } from "../deployed-bridges";
import type { History } from "../ledger/history";
import type { Use } from "../ledger/uses";

/** Enough to outlast the API's rate limit. */
const RETRIES = 4;

/**
 * The payouts of withdrawals by intent for which the API has another recipient, with that recipient. Its agreement
 * proves nothing: an API that never saw the intent takes the recipient from the payout.
 */
export async function findDiverted(bridges: DeployedBridges, history: History): Promise<Map<Use, string>> {
  const diverted = new Map<Use, string>();
  if (bridges.deployment.api === undefined) return diverted;
  const [api, { signal }] = [bridges.api(), new AbortController()];
  // The newest first, in case the API fails on the way.
  for (const use of history.standingUses().reverse()) {
    const leg = history.legOf(use);
    if (leg === undefined || history.verdictOn(use) !== "by-intent") continue;
    try {
      const { recipient, transferId } = await retrying(
        () => api.getStatus({ withdrawId: leg.transferId }),
        RETRIES,
        signal,
      );
      if (transferId !== leg.transferId || recipient === null) continue;
      if (!isSameAddress(recipient, use.recipient)) diverted.set(use, recipient);
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      if (error.code === "OPERATION_NOT_FOUND") continue;
      bridges.terminal.warn(`Not every withdrawal by intent was compared with the API: ${messageOf(error)}`);
      break;
    }
  }
  return diverted;
}
