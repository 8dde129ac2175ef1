import { type NestedUint8Array, RLP } from "@ethereumjs/rlp";
import createKeccak from "keccak";
import { ecdsaRecover, signatureNormalize } from "secp256k1";

import { quote } from "../amounts/errors";
import { toQuantity } from "./json-rpc";
import { rpcError } from "./relay-errors";

/** A signed transaction, decoded. Addresses are in lower case. */
export interface SignedTransaction {
  /** The keccak of the signed bytes: the only hash that the wallet knows. */
  hash: string;
  type: 0 | 1 | 2;
  /** Absent before EIP-155. */
  chainId: bigint | undefined;
  from: string;
  to: string | undefined;
  nonce: bigint;
  gas: bigint;
  valueRpc: bigint;
  /** The gas price, or for type 2 the fee cap. */
  offerRpc: bigint;
  data: string;
  hasAccessList: boolean;
  /** The fields of `eth_getTransactionByHash` that a replay in tinyxcn cannot reproduce. */
  signedFields: Record<string, string | null>;
}

const COMMON = ["gas", "to", "value", "data"] as const;
const SIGNATURE = ["v", "r", "s"] as const;
const LAYOUTS = [
  ["nonce", "gasPrice", ...COMMON, ...SIGNATURE],
  ["chainId", "nonce", "gasPrice", ...COMMON, "accessList", ...SIGNATURE],
  ["chainId", "nonce", "maxPriorityFeePerGas", "maxFeePerGas", ...COMMON, "accessList", ...SIGNATURE],
] as const;
type Field = (typeof LAYOUTS)[number][number];

const MAX_RAW_BYTES = 130 * 1024;
/** EIP-2718: a first byte below this is a type, and anything else starts a legacy transaction. */
const FIRST_RLP_BYTE = 0x80;

const hex = (bytes: Uint8Array): string =>
  `0x${Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("hex")}`;
const keccak = (bytes: Buffer): Buffer => createKeccak("keccak256").update(bytes).digest();

function recoverSender(digest: Buffer, r: Uint8Array, s: Uint8Array, parity: bigint): string {
  if (parity !== 0n && parity !== 1n) throw new Error("its signature has an invalid v");
  const signature = Buffer.alloc(64);
  signature.set(r, 32 - r.length);
  signature.set(s, 64 - s.length);
  // EIP-2. Otherwise anyone could give a transaction a second hash.
  if (!signature.equals(signatureNormalize(Buffer.from(signature)))) throw new Error("its signature has a high s");
  const publicKey = ecdsaRecover(signature, Number(parity), digest, false, Buffer.alloc(65));
  return hex(keccak(Buffer.from(publicKey.subarray(1))).subarray(12));
}

function decode(raw: Buffer, type: SignedTransaction["type"]): SignedTransaction {
  const prefix = raw.subarray(0, type === 0 ? 0 : 1);
  const layout: readonly Field[] = LAYOUTS[type];
  const items: Uint8Array | NestedUint8Array = RLP.decode(raw.subarray(prefix.length));
  if (!Array.isArray(items) || items.length !== layout.length) throw new Error(`it needs ${layout.length} fields`);

  const bytes = (field: Field): Uint8Array => {
    const item = items[layout.indexOf(field)];
    if (item instanceof Uint8Array) return item;
    throw new Error(`its ${field} is a list`);
  };
  const integer = (field: Field): bigint => {
    const item = bytes(field);
    if (item.length > 32 || item[0] === 0) throw new Error(`its ${field} is not a canonical integer`);
    return item.length === 0 ? 0n : BigInt(hex(item));
  };
  const quantities = (...fields: Field[]): Record<string, string> =>
    Object.fromEntries(fields.map((field) => [field, toQuantity(integer(field))]));

  const to = bytes("to");
  if (to.length !== 0 && to.length !== 20) throw new Error("its recipient is not 20 bytes long");
  const accessList = type === 0 ? [] : items[layout.indexOf("accessList")];
  if (!Array.isArray(accessList)) throw new Error("its access list is not a list");
  if (type === 2 && integer("maxPriorityFeePerGas") > integer("maxFeePerGas")) {
    throw new Error("its maxPriorityFeePerGas is above its maxFeePerGas");
  }

  // A legacy transaction folds its chain id into v, and signs it in the signature's place (EIP-155).
  const v = integer("v");
  const legacyChainId = type === 0 && v >= 35n ? (v - 35n) / 2n : undefined;
  const parity = type !== 0 ? v : legacyChainId === undefined ? v - 27n : (v - 35n) % 2n;
  const chainId = type === 0 ? legacyChainId : integer("chainId");
  const payload = [...items.slice(0, -SIGNATURE.length), ...(legacyChainId === undefined ? [] : [legacyChainId, 0, 0])];

  const hash = hex(keccak(raw));
  const signedFields = {
    hash,
    chainId: chainId === undefined ? null : toQuantity(chainId),
    ...quantities(...SIGNATURE),
    ...(type !== 0 && { yParity: toQuantity(v) }),
    ...(type === 2 && quantities("maxFeePerGas", "maxPriorityFeePerGas")),
    ...(type !== 2 && quantities("gasPrice")),
  };
  return {
    hash,
    type,
    chainId,
    from: recoverSender(keccak(Buffer.concat([prefix, RLP.encode(payload)])), bytes("r"), bytes("s"), parity),
    to: to.length === 0 ? undefined : hex(to),
    nonce: integer("nonce"),
    gas: integer("gas"),
    valueRpc: integer("value"),
    offerRpc: integer(type === 2 ? "maxFeePerGas" : "gasPrice"),
    data: hex(bytes("data")),
    hasAccessList: accessList.length > 0,
    signedFields,
  };
}

/**
 * Decodes the parameter of `eth_sendRawTransaction` and recovers its sender. This uses native keccak and secp256k1:
 * with a JavaScript library's decoder, it costs more than mining the transaction does.
 */
export function decodeSignedTransaction(param: unknown): SignedTransaction {
  if (typeof param !== "string" || param.length % 2 !== 0 || !/^0x[0-9a-f]+$/i.test(param)) {
    throw rpcError("invalidParams", `A signed transaction must be hex bytes, but got ${quote(param)}`);
  }
  const raw = Buffer.from(param.slice(2), "hex");
  if (raw.length > MAX_RAW_BYTES) {
    throw rpcError(
      "oversized",
      `Oversized data: transaction size ${raw.length}, limit ${MAX_RAW_BYTES}`,
      `Oversized data: transaction size ${raw.length}, transaction limit ${MAX_RAW_BYTES}`,
    );
  }
  const first = raw.readUint8(0);
  if (first < FIRST_RLP_BYTE && first !== 1 && first !== 2) {
    throw rpcError(
      "unsupportedType",
      `Unsupported transaction type ${first}: Goliath takes legacy, 1 and 2`,
      `Unsupported transaction type: txType=${first}`,
    );
  }
  try {
    return decode(raw, first === 1 || first === 2 ? first : 0);
  } catch (error) {
    const { message } = error as Error;
    throw rpcError("rejected", `Invalid signed transaction: ${message}`, `Invalid arguments: ${message}`);
  }
}
