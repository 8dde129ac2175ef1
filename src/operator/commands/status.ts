import type { Action, TargetArguments } from "../../plugin/define-task";
import type { ApiClient } from "../../sdk/api/create-api-client";
import { waitForCompletion } from "../../sdk/api/wait-for-completion";
import type { Operation } from "../../sdk/api-types";
import { ApiError } from "../../sdk/errors";
import { DeployedBridges } from "../deployed-bridges";
import { invalidFlag, optional, readHash, readInteger, readTimeoutMs } from "../flags";
import { progressLine } from "../sending";
import { showSettings } from "../show-settings";
import type { Terminal } from "../terminal";

interface Arguments extends TargetArguments {
  transfer?: string;
  logIndex?: string;
  wait: boolean;
  timeout?: string;
}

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

export const run: Action<Arguments> = async (args, terminal, hre) => {
  const hash = optional(readHash, "transfer", args.transfer);
  const logIndex = optional(readInteger, "--log-index", args.logIndex, 0, 1_000_000);
  const timeoutMs = readTimeoutMs(args.timeout);
  if (hash === undefined && args.wait) throw invalidFlag("--wait", "name a transfer to wait for");
  const bridges = new DeployedBridges(args, terminal, hre);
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
};
