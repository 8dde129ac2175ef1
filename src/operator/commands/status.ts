import { messageOf } from "../../amounts/errors";
import { keyOf } from "../../chain/transfer-key";
import type { ApiClient } from "../../sdk/api/create-api-client";
import { waitForCompletion } from "../../sdk/api/wait-for-completion";
import type { Operation } from "../../sdk/api-types";
import { ApiError } from "../../sdk/errors";
import { defineCommand, option, positional, toggle } from "../command";
import { DeployedBridges } from "../deployed-bridges";
import { integerIn, invalidFlag, readHash } from "../flag-values";
import { departuresIn, type Hold, readHold } from "../holds";
import { progressLine } from "../sending";
import { API_FLAG, READING_FLAGS, TIMEOUT_FLAG } from "../shared-flags";
import { showSettings } from "../show-settings";
import type { Terminal } from "../terminal";

/** A transaction's hash and a transfer's id look alike, so each is tried. The API finds either id as `depositId`. */
function lookUp(api: ApiClient, hash: string, logIndex: number | undefined, signal?: AbortSignal): Promise<Operation> {
  return api.getStatus({ originTxHash: hash, logIndex }, { signal }).catch((error: unknown) => {
    if (!(error instanceof ApiError && error.code === "OPERATION_NOT_FOUND")) throw error;
    return api.getStatus({ depositId: hash }, { signal });
  });
}

const HOLD_CAUSES: Record<string, [cause: string, until?: string]> = {
  RateLimited: ["it is over the route's rate limit"],
  ShortReserve: ["the reserve is too low", "the reserve is refilled"],
  PayoutFailed: ["the recipient or the token refused it", "a retry succeeds"],
};

/** The API names the transaction that held a payout as it would the one that paid it. The chain says which it was. */
async function findHold(bridges: DeployedBridges, operation: Operation): Promise<Hold | undefined> {
  const { status, destinationTxHash, originNonce, originTxHash, via } = operation;
  if (status === "COMPLETED" || (destinationTxHash === null && !via) || originNonce === undefined) return undefined;
  const [origin, destination] = [operation.originChainId, operation.destinationChainId].map((chainId) =>
    bridges.names.find((name) => bridges.deployment[name]?.chainId === chainId),
  );
  if (origin === undefined || destination === undefined) return undefined;
  try {
    const first = { origin, nonce: BigInt(originNonce), originTxHash };
    const next = await bridges.endOn(via ? "ethereum" : destination);
    if (!via?.txHash) return (await readHold(bridges, next, first))[0];
    const onward = (await departuresIn(next, via.txHash)).find((leg) => leg.forwardOf === keyOf(origin, first.nonce));
    const second = onward && { origin: next.name, nonce: onward.nonce, originTxHash };
    return second && (await readHold(bridges, await bridges.endOn(destination), second))[0];
  } catch (error) {
    bridges.terminal.warn(`Cannot tell whether the payout is held: ${messageOf(error)}`);
    return undefined;
  }
}

function destinationRows({ status, destinationTxHash, holdUntil, via }: Operation, hold: Hold | undefined): object {
  if (status === "COMPLETED") return { "Paid in": destinationTxHash };
  if (hold === undefined) {
    const labels: Record<string, string> = { EXPIRED: "Returned in", FAILED: "Nonce used in" };
    return {
      [labels[status] ?? "Submitted in"]: destinationTxHash,
      "Held until": destinationTxHash ? null : holdUntil,
    };
  }
  const [cause, until = hold.releaseAt] = HOLD_CAUSES[hold.reason] ?? [hold.reason];
  return { "Held on": via && hold.chain, "Held in": destinationTxHash, "Held because": cause, "Held until": until };
}

function show(terminal: Terminal, operation: Operation, hold: Hold | undefined): void {
  const { token, direction, timestamps } = operation;
  const [origin, destination] = direction.toLowerCase().split("_to_");
  const rows = {
    Status: progressLine(operation),
    Sent: `${operation.amountFormatted} ${token} on ${origin}, at ${timestamps.depositedAt}`,
    Fee: `${operation.fee?.formatted ?? "0.0"} ${token}`,
    Pays: `${operation.outputAmountFormatted} ${token} on ${destination}`,
    Sender: operation.sender,
    Recipient: operation.recipient ?? "not known until the sender signs an intent",
    "Sent in": operation.originTxHash,
    "Sent on in": operation.via?.txHash && `${operation.via.txHash} on ethereum`,
    ...destinationRows(operation, hold),
    Expected: operation.status === "COMPLETED" ? null : operation.estimatedCompletionTime,
    Id: operation.transferId,
  };
  terminal.table(Object.entries(rows).flatMap(([label, value]) => (value ? [[label, value]] : [])));
}

export default defineCommand({
  flags: {
    ...READING_FLAGS,
    api: API_FLAG,
    transfer: positional("A transaction's hash or a transfer's id. Without it: the bridge's settings", readHash),
    logIndex: option("number", "Picks one of several transfers in a transaction", integerIn(0, 1_000_000)),
    wait: toggle("Follow the transfer until it arrives, and exit with code 1 if it does not"),
    timeout: TIMEOUT_FLAG,
  },

  async run(args, context) {
    const { terminal } = context;
    const { transfer: hash, logIndex, timeout: timeoutMs } = args;
    if (hash === undefined && args.wait) throw invalidFlag("--wait", "name a transfer to wait for");
    const bridges = new DeployedBridges(args, context);
    if (hash === undefined) {
      const settings: Record<string, object> = {};
      for (const name of bridges.names) {
        if (name !== "ethereum") terminal.say();
        settings[name] = await showSettings(bridges, await bridges.endOn(name));
      }
      return settings;
    }

    const api = bridges.api();
    const ask = (signal?: AbortSignal): Promise<Operation> => lookUp(api, hash, logIndex, signal);
    const onUpdate = (update: Operation): void => terminal.say(progressLine(update));
    const operation = await (args.wait ? waitForCompletion(ask, { timeoutMs, onUpdate }) : ask());
    show(terminal, operation, await findHold(bridges, operation));

    if (logIndex === undefined && operation.originTxHash === hash) {
      const { operations } = await api.getHistory({ originTxHash: hash, limit: 100 });
      const indexes = operations.map(({ originLogIndex }) => originLogIndex).join(", ");
      if (operations.length > 1)
        terminal.warn(`This transaction has several transfers. Pick with --log-index: ${indexes}`);
    }
    return operation;
  },
});
