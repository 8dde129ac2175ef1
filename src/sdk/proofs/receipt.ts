import { concat, decodeRlp, encodeRlp, getBytes, getNumber, type RlpStructuredDataish, toBeArray } from "ethers";

import type { RpcLog, RpcReceipt } from "./proof-types";

const LEGACY_TYPE = 0;
const ARBITRUM_LEGACY_TYPE = 0x78;
const OP_DEPOSIT_TYPE = 0x7e;
/** EIP-2718: a first byte above this starts an RLP list, and so an untyped receipt. */
const MAX_TYPE = 0x7f;
const LOGS_POSITION = 3;

/** A receipt as the trie stores it. An unknown type gets the usual body, and the block's root judges that guess. */
export function encodeReceipt(receipt: RpcReceipt): Uint8Array {
  const type = getNumber(receipt.type ?? LEGACY_TYPE);
  const fields: RlpStructuredDataish[] = [
    receipt.status == null ? (receipt.root ?? "0x") : toBeArray(receipt.status),
    toBeArray(receipt.cumulativeGasUsed),
    receipt.logsBloom,
    receipt.logs.map(logFields),
  ];
  // Nodes reported the nonce before the Canyon fork too, but the root covers it only together with the version.
  if (type === OP_DEPOSIT_TYPE && receipt.depositReceiptVersion != null) {
    fields.push(toBeArray(receipt.depositNonce ?? 0), toBeArray(receipt.depositReceiptVersion));
  }
  const body = encodeRlp(fields);
  return getBytes(type === LEGACY_TYPE || type === ARBITRUM_LEGACY_TYPE ? body : concat([toBeArray(type), body]));
}

/** The RLP of each log in an encoded receipt. */
export function logEntriesOf(receiptData: Uint8Array): Uint8Array[] {
  const isTyped = (receiptData[0] ?? 0) <= MAX_TYPE;
  const logs = decodeRlp(receiptData.subarray(isTyped ? 1 : 0))[LOGS_POSITION];
  return Array.isArray(logs) ? logs.map((log) => getBytes(encodeRlp(log))) : [];
}

export function encodeLog(log: RpcLog): Uint8Array {
  return getBytes(encodeRlp(logFields(log)));
}

function logFields({ address, topics, data }: RpcLog): RlpStructuredDataish {
  return [address, topics, data];
}
