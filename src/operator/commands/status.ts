import type { ApiClient } from "../../sdk/api/create-api-client";
import { waitForCompletion } from "../../sdk/api/wait-for-completion";
import type { Operation } from "../../sdk/api-types";
import { ApiError } from "../../sdk/errors";
import { defineCommand, option, positional, toggle } from "../command";
import { DeployedBridges } from "../deployed-bridges";
import { integerIn, invalidFlag, readHash } from "../flag-values";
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

function show(terminal: Terminal, operation: Operation): void {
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
    "Paid in": operation.destinationTxHash,
    "Held until": operation.status === "COMPLETED" ? null : operation.holdUntil,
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
      const ethereum = await showSettings(bridges, await bridges.endOn("ethereum"));
      terminal.say();
      return { ethereum, goliath: await showSettings(bridges, await bridges.endOn("goliath")) };
    }

    const api = bridges.api();
    const ask = (signal?: AbortSignal): Promise<Operation> => lookUp(api, hash, logIndex, signal);
    const onUpdate = (update: Operation): void => terminal.say(progressLine(update));
    const operation = await (args.wait ? waitForCompletion(ask, { timeoutMs, onUpdate }) : ask());
    show(terminal, operation);

    if (logIndex === undefined && operation.originTxHash === hash) {
      const { operations } = await api.getHistory({ originTxHash: hash, limit: 100 });
      const indexes = operations.map(({ originLogIndex }) => originLogIndex).join(", ");
      if (operations.length > 1)
        terminal.warn(`This transaction has several transfers. Pick with --log-index: ${indexes}`);
    }
    return operation;
  },
});
