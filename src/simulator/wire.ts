import { ErrorCode, minedTransactionHash, revertData, rpcError } from "./errors";
import type { RelayRequest } from "./goliath-provider";
import { isObject } from "./json-rpc";

const MAX_BATCH = 100;

type Id = string | number | null;
type Execute = (request: RelayRequest) => Promise<unknown>;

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

function toWireError(error: unknown): WireError {
  const { code, message } = error as { code?: unknown; message: string };
  const returnData = revertData(error);
  const txHash = minedTransactionHash(error);
  // Only an unsigned send fails like this, and only Hardhat's tools make one, so it keeps Hardhat's shape.
  if (txHash !== undefined) return { code: ErrorCode.internal, message, data: { message, txHash, data: returnData } };
  if (returnData === undefined) return { code: typeof code === "number" ? code : ErrorCode.internal, message };
  return { code: ErrorCode.reverted, message: `execution reverted: ${message}`, data: returnData };
}

function failure(id: Id, error: unknown): WireResponse {
  return { jsonrpc: "2.0", id, error: toWireError(error) };
}

async function respond(request: unknown, execute: Execute): Promise<WireResponse> {
  const { id: givenId, jsonrpc, method, params } = isObject(request) ? request : ({} as Record<string, unknown>);
  const id = typeof givenId === "string" || typeof givenId === "number" ? givenId : null;
  try {
    if (jsonrpc !== "2.0" || typeof method !== "string") {
      throw rpcError("invalidRequest", 'Invalid request: it needs "jsonrpc": "2.0" and a "method"');
    }
    return { jsonrpc, id, result: (await execute({ method, params: params ?? [], isRemote: true })) ?? null };
  } catch (error) {
    return failure(id, error);
  }
}

/**
 * Answers the text of one JSON-RPC request or batch. With `isGoliath` it keeps the relay's limit on batches, and its
 * habit of sending most errors with status 400.
 */
export async function answer(text: string, execute: Execute, isGoliath: boolean): Promise<Answer> {
  const single = (body: WireResponse): Answer => {
    const isRefusal = body.error !== undefined && body.error.data === undefined;
    return { status: isGoliath && isRefusal ? 400 : 200, body };
  };

  let request: unknown;
  try {
    request = JSON.parse(text);
  } catch (error) {
    return single(failure(null, rpcError("parse", `Parse error: ${(error as Error).message}`)));
  }
  if (!Array.isArray(request) || request.length === 0) return single(await respond(request, execute));
  if (isGoliath && request.length > MAX_BATCH) {
    const message = `Batch request amount ${request.length} exceeds the maximum of ${MAX_BATCH}`;
    return single(failure(null, rpcError("batchTooLarge", message)));
  }

  // In order, so that a batch of consecutive nonces goes through.
  const body: WireResponse[] = [];
  for (const item of request) body.push(await respond(item, execute));
  return { status: 200, body };
}
