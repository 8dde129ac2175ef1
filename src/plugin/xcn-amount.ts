import { quote, ValidationError } from "../amounts/errors";
import { RPC_PER_TINYXCN } from "../amounts/units";
import { parseXcnForRpc } from "../amounts/xcn";
import { isObject } from "../simulator/json-rpc";

/** An amount that says its unit: XCN as text (`"1.5"`), `{ tinyxcn: 150_000_000n }` or `{ rpc: parseEther("1.5") }`. */
export type XcnAmount = string | { tinyxcn: bigint } | { rpc: bigint };

/** The amount in RPC units, with its sign. */
export function toSignedRpcAmount(amount: XcnAmount): bigint {
  if (typeof amount === "string") {
    const [, minus, digits = ""] = /^\s*(-(?=[\d.]))?(.*)$/s.exec(amount) ?? [];
    return minus === undefined ? parseXcnForRpc(digits) : 0n - parseXcnForRpc(digits);
  }
  const given: unknown = amount;
  if (isObject(given) && Object.keys(given).length === 1) {
    if (typeof given.tinyxcn === "bigint") return given.tinyxcn * RPC_PER_TINYXCN;
    if (typeof given.rpc === "bigint") return given.rpc;
  }
  throw new ValidationError(
    `An XCN amount must say its unit, but got ${quote(given)}. Write "1.5", { tinyxcn: 150000000n } or { rpc: 1500000000000000000n }.`,
    "INVALID_AMOUNT",
  );
}
