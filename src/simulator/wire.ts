import { randomUUID } from "node:crypto";

import type { Conditions } from "./conditions";
import type { RelayRequest } from "./goliath-provider";
import { isObject } from "./json-rpc";
import { isRefusedInBatch, isRelayMethod } from "./methods";
import { checkParameters } from "./parameters";
import { ErrorCode, minedTransactionHash, revertData, rpcError } from "./relay-errors";

const MAX_BATCH = 100;

/** The selector of `Error(string)`, and the offset of its text. */
const REASON_PREFIX = `0x08c379a0${"20".padStart(64, "0")}`;

type Id = string | number | null;

/** One client's connection to a chain. */
export interface Connection {
  execute: (request: RelayRequest) => Promise<unknown>;
  /** The client's IP address. */
  client: string;
  /** Present if the chain is Goliath, whose relay checks requests in its own way. */
  conditions: Conditions | undefined;
}

interface WireError {
  code: number;
  message: string;
  data?: unknown;
}

interface WireResponse {
  jsonrpc: "2.0";
  id: Id;
  result?: unknown;
  error?: WireError;
}

export interface Answer {
  /** The HTTP status. */
  status: number;
  body: WireResponse | WireResponse[];
}

/** What the relay says of a revert. It knows no contract's ABI, so it can read only a reason string. */
function relayRevertMessage(returnData: string): string {
  if (!returnData.startsWith(REASON_PREFIX)) return "execution reverted";
  const rest = returnData.slice(REASON_PREFIX.length);
  const length = Number.parseInt(rest.slice(0, 64), 16);
  return `execution reverted: ${Buffer.from(rest.slice(64, 64 + 2 * length), "hex").toString()}`;
}

function toWireError(error: unknown, isRealistic: boolean): WireError {
  const { code, message, relayMessage = message } = error as { code?: unknown; message: string; relayMessage?: string };
  const returnData = revertData(error);
  const txHash = minedTransactionHash(error);
  // Only an unsigned send fails like this, and only Hardhat's tools make one, so it keeps Hardhat's shape.
  if (txHash !== undefined) return { code: ErrorCode.internal, message, data: { message, txHash, data: returnData } };

  const words = (own: string, relay: string): string => (isRealistic ? `[Request ID: ${randomUUID()}] ${relay}` : own);
  if (returnData === undefined) {
    return { code: typeof code === "number" ? code : ErrorCode.internal, message: words(message, relayMessage) };
  }
  const reverted = words(`execution reverted: ${message}`, relayRevertMessage(returnData));
  return { code: ErrorCode.reverted, message: reverted, data: returnData };
}

function idOf(request: unknown): Id {
  const id = isObject(request) ? request.id : undefined;
  return typeof id === "string" || typeof id === "number" ? id : null;
}

function failure(request: unknown, error: unknown, { conditions }: Connection): WireResponse {
  return { jsonrpc: "2.0", id: idOf(request), error: toWireError(error, conditions?.realistic !== undefined) };
}

/** The request as the chain is to get it. Throws if the relay would turn it away before looking at the chain. */
function admit(request: unknown, { client, conditions }: Connection, isInBatch: boolean): RelayRequest {
  const { id, jsonrpc, method, params: given } = isObject(request) ? request : ({} as Record<string, unknown>);
  if (jsonrpc !== "2.0" || typeof method !== "string" || (conditions !== undefined && id === undefined)) {
    throw rpcError(
      "invalidRequest",
      'Invalid request: it needs "jsonrpc": "2.0", an "id" and a "method"',
      "Invalid Request",
    );
  }
  const params = given ?? [];
  if (conditions === undefined) return { method, params, isRemote: true };
  if (isInBatch && isRefusedInBatch(method)) {
    throw rpcError("notInBatch", `Method ${method} is not permitted as part of batch requests`);
  }
  if (isRelayMethod(method)) conditions.realistic?.rateLimiter?.admit(client, method);
  return { method, params: Array.isArray(params) ? checkParameters(method, params) : params, isRemote: true };
}

async function respond(request: unknown, connection: Connection, isInBatch: boolean): Promise<WireResponse> {
  try {
    const result = await connection.execute(admit(request, connection, isInBatch));
    return { jsonrpc: "2.0", id: idOf(request), result: result ?? null };
  } catch (error) {
    return failure(request, error, connection);
  }
}

/** The relay sends most errors with status 400. An ordinary node sends everything with 200. */
function statusOf({ error }: WireResponse, { conditions }: Connection): number {
  if (conditions === undefined || error === undefined || error.data !== undefined) return 200;
  return error.code === ErrorCode.rateLimited ? 429 : 400;
}

/** Answers the text of one JSON-RPC request or batch. */
export async function answer(text: string, connection: Connection): Promise<Answer> {
  const single = (body: WireResponse): Answer => ({ status: statusOf(body, connection), body });

  let request: unknown;
  try {
    request = JSON.parse(text);
  } catch (error) {
    return single(
      failure(null, rpcError("parse", `Parse error: ${(error as Error).message}`, "Parse error"), connection),
    );
  }
  if (!Array.isArray(request) || request.length === 0) return single(await respond(request, connection, false));
  if (connection.conditions !== undefined && request.length > MAX_BATCH) {
    const error = rpcError("batchTooLarge", `Batch request amount ${request.length} exceeds max ${MAX_BATCH}`);
    return { status: 200, body: request.map((item) => failure(item, error, connection)) };
  }

  // In order, so that a batch of consecutive nonces goes through.
  const body: WireResponse[] = [];
  for (const item of request) body.push(await respond(item, connection, true));
  return { status: 200, body };
}
