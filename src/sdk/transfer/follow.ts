import type { Hex } from "../../amounts";
import type { ApiClient, OperationQuery } from "../api/create-api-client";
import { waitForCompletion } from "../api/wait-for-completion";
import type { Operation } from "../api-types";
import { ChainKind } from "../chains";
import type { Connection } from "../connection";
import { ApiError, RpcError } from "../errors";
import { transferGoal } from "../following/goals";
import type { Sighting } from "../following/receipts";
import { readTicket, type TransferTicket } from "../following/ticket";
import { Watcher } from "../following/watcher";
import type { Rpc } from "../rpc";
import { AccountMemory } from "./account-memory";
import type { Report, ResumeResult } from "./transfer-types";
import { bindIntent } from "./withdraw-by-intent";

export interface Follower {
  connection: Connection;
  api: ApiClient;
  walletRpc?: Rpc;
  report: Report;
  signal: AbortSignal;
}

/** Finds a ticket's transfer on its source chain, and then follows it through the API to its arrival. */
export async function follow(follower: Follower, ticket: TransferTicket): Promise<ResumeResult> {
  const { connection, api, walletRpc, report, signal } = follower;
  const departure = readTicket(connection.network, ticket);
  const { source, sender } = departure;
  const memory = AccountMemory.of(connection.rpcUrl(source), sender);
  const witnesses = { walletRpc, isAnswer: (txHash: Hex) => memory.isAnswerTo(txHash, ticket) };
  const watcher = new Watcher(connection.rpc(source), transferGoal(departure, connection.isPublic), ticket, witnesses);

  let sighting = await watcher.wait(signal);
  memory.block.raise(sighting.blockNumber);
  try {
    report({ step: "mined", originTxHash: sighting.txHash, transferId: transferIdOf(sighting) });
  } finally {
    if (ticket.intent && ticket.intent.boundTo !== sighting.txHash) {
      const binding = { intentId: ticket.intent.id, senderAddress: sender, originTxHash: sighting.txHash };
      await bindIntent(api, binding, connection.isPublic, signal);
    }
  }

  const operation = await untilArrived(follower, async (options) => {
    try {
      return await api.getStatus(queryOf(source.kind, sighting), options);
    } catch (error) {
      // A reorg can give the transfer another nonce, and so another id, or can put a cancellation in its place.
      if (error instanceof ApiError && error.details.status === 404) {
        sighting = (await watcher.look().catch(ignoreNodeFailure)) ?? sighting;
      }
      throw error;
    }
  });
  return { originTxHash: operation.originTxHash as Hex, transferId: transferIdOf(sighting), operation };
}

/** Follows the first transfer of a transaction, for a caller that has kept only its hash. */
export async function followHash(follower: Follower, originTxHash: Hex): Promise<ResumeResult> {
  const operation = await untilArrived(follower, (options) => follower.api.getStatus({ originTxHash }, options));
  return { originTxHash, transferId: operation.transferId as Hex | undefined, operation };
}

function untilArrived(
  { report, signal }: Follower,
  getStatus: (options: { signal: AbortSignal }) => Promise<Operation>,
): Promise<Operation> {
  return waitForCompletion((deadline) => getStatus({ signal: deadline }), {
    signal,
    timeoutMs: Infinity,
    onUpdate: (operation) => report({ step: operation.status === "COMPLETED" ? "completed" : "relaying", operation }),
  });
}

function transferIdOf({ log }: Sighting): Hex | undefined {
  return log?.topics[1] as Hex | undefined;
}

/** By id where there is one, since a transaction may hold other people's transfers. */
function queryOf(source: ChainKind, sighting: Sighting): OperationQuery {
  const id = transferIdOf(sighting);
  if (!id) return { originTxHash: sighting.txHash };
  return source === ChainKind.Eth ? { depositId: id } : { withdrawId: id };
}

function ignoreNodeFailure(error: unknown): undefined {
  if (error instanceof RpcError) return undefined;
  throw error;
}
