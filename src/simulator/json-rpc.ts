import { quote } from "../amounts/errors";
import { rpcError } from "./relay-errors";

export type JsonObject = Record<string, unknown>;

/** Makes one request of a chain. */
export type Rpc = <Result = unknown>(method: string, ...params: unknown[]) => Promise<Result>;

/** The part of EIP-1193 that makes requests. */
export interface Requester {
  request(args: { method: string; params?: unknown[] }): Promise<unknown>;
}

export function rpcOf(provider: Requester): Rpc {
  return <Result>(method: string, ...params: unknown[]) => provider.request({ method, params }) as Promise<Result>;
}

export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function toQuantity(value: bigint | number): string {
  return `0x${value.toString(16)}`;
}

export function parseQuantity(value: unknown, name: string): bigint {
  if (typeof value === "string" && /^0x[0-9a-f]{1,64}$/i.test(value)) return BigInt(value);
  throw rpcError("invalidParams", `${name} must be a hex quantity such as "0x1", but got ${quote(value)}`);
}

export function parseOptionalQuantity(value: unknown, name: string): bigint | undefined {
  return value == null ? undefined : parseQuantity(value, name);
}

/** Returns the address in lower case, as the EVM writes it. */
export function parseAddress(value: unknown, name: string): string {
  if (typeof value === "string" && /^0x[0-9a-f]{40}$/i.test(value)) return value.toLowerCase();
  throw rpcError("invalidParams", `${name} must be a 20-byte hex address, but got ${quote(value)}`);
}

/** Calldata, which is empty if absent. */
export function parseData(value: unknown): string {
  if (value == null) return "0x";
  if (typeof value === "string" && value.length % 2 === 0 && /^0x[0-9a-f]*$/i.test(value)) return value;
  throw rpcError("invalidParams", `data must be hex bytes, but got ${quote(value)}`);
}

export function parseBoolean(value: unknown, name: string): boolean {
  if (typeof value === "boolean") return value;
  throw rpcError("invalidParams", `${name} must be true or false, but got ${quote(value)}`);
}

export function parseObject(value: unknown, name: string): JsonObject {
  if (isObject(value)) return value;
  throw rpcError("invalidParams", `${name} must be an object, but got ${quote(value)}`);
}
