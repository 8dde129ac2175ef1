import { decodeRlp, encodeRlp, getBytes, hexlify, keccak256, toBeArray, toBeHex } from "ethers";

import { ProofError } from "./proof-error";
import type { RpcBlock } from "./proof-types";

/** A header's fields in order. Each fork has only added to the end. */
const FIELDS = [
  ["parentHash", "bytes"],
  ["sha3Uncles", "bytes"],
  ["miner", "bytes"],
  ["stateRoot", "bytes"],
  ["transactionsRoot", "bytes"],
  ["receiptsRoot", "bytes"],
  ["logsBloom", "bytes"],
  ["difficulty", "integer"],
  ["number", "integer"],
  ["gasLimit", "integer"],
  ["gasUsed", "integer"],
  ["timestamp", "integer"],
  ["extraData", "bytes"],
  ["mixHash", "bytes"],
  ["nonce", "bytes8"],
  ["baseFeePerGas", "integer"], // London
  ["withdrawalsRoot", "bytes"], // Shanghai
  ["blobGasUsed", "integer"], // Cancun
  ["excessBlobGas", "integer"],
  ["parentBeaconBlockRoot", "bytes"],
  ["requestsHash", "bytes"], // Prague
  ["blockAccessListHash", "bytes"], // Amsterdam
  ["slotNumber", "integer"],
] as const;

const FRONTIER_FIELD_COUNT = 15;

/** The RLP whose keccak is the block's hash. */
export function encodeHeader(block: RpcBlock): Uint8Array {
  const fields = FIELDS.map(([name, kind]) => encodeField(block[name], kind));
  // The hash picks the form, so no chain's fork schedule is needed, and a field that a node reports early does no harm.
  for (let count = fields.length; count >= FRONTIER_FIELD_COUNT; count--) {
    const header = encodeRlp(fields.slice(0, count));
    if (keccak256(header) === hexlify(block.hash)) return getBytes(header);
  }
  throw new ProofError(
    `Cannot reproduce the header of block ${BigInt(block.number)}: no known form hashes to ${hexlify(block.hash)}. ` +
      "Either this chain does not hash its headers as Ethereum does, or the node is wrong",
    "HEADER_MISMATCH",
    { blockHash: block.hash },
  );
}

export function decodeReceiptsRoot(header: Uint8Array): Uint8Array {
  return getBytes(decodeRlp(header)[FIELDS.findIndex(([name]) => name === "receiptsRoot")] as string);
}

function encodeField(value: unknown, kind: (typeof FIELDS)[number][1]): Uint8Array | string {
  if (typeof value !== "string") return "0x";
  if (kind === "integer") return toBeArray(value);
  // Some nodes write the nonce as a quantity, without its leading zeros.
  return kind === "bytes8" ? toBeHex(value, 8) : value;
}
