/** Which of Ethereum's methods the relay lacks, or answers with nothing. */

const UNSUPPORTED = new Set([
  "eth_blobBaseFee",
  "eth_coinbase",
  "eth_createAccessList",
  "eth_getProof",
  "eth_newPendingTransactionFilter",
  "eth_signTransaction",
  "eth_simulateV1",
]);

/** Hardhat's tools ask for these in process. */
const UNSUPPORTED_REMOTELY = new Set(["eth_pendingTransactions", "net_peerCount"]);

export const EMPTY_ANSWERS = new Map<string, unknown>([
  ["eth_getUncleByBlockHashAndIndex", null],
  ["eth_getUncleByBlockNumberAndIndex", null],
  ["eth_getUncleCountByBlockHash", "0x0"],
  ["eth_getUncleCountByBlockNumber", "0x0"],
  ["eth_getUserOperationReceipt", null],
  ["eth_hashrate", "0x0"],
  ["eth_submitWork", false],
]);

/** The methods that tests need stay, until a setting asks for more of the real thing. `eth_sendTransaction` always does. */
export function isUnsupported(
  method: string,
  { isRemote, isStrict, isRealistic }: Record<"isRemote" | "isStrict" | "isRealistic", boolean>,
): boolean {
  if (UNSUPPORTED.has(method) || (isStrict && method === "eth_sign")) return true;
  if (!isRemote) return false;
  if (UNSUPPORTED_REMOTELY.has(method)) return true;
  return isRealistic && (method === "eth_sign" || method === "personal_sign" || method.startsWith("debug_"));
}

/** Whether a method is one that the real relay could be asked, and so counts towards its rate limits. */
export function isRelayMethod(method: string): boolean {
  return /^(eth|net|web3)_\w+$/.test(method) && method !== "eth_sendTransaction";
}

export function isRefusedInBatch(method: string): boolean {
  return /^eth_\w*Filter(Changes|Logs)?$/.test(method);
}
