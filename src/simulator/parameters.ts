/** The relay's checks of a request's parameters, which are stricter than any Ethereum node's. */
import { quote } from "../amounts/errors";
import { isObject } from "./json-rpc";
import { rpcError } from "./relay-errors";

/** Throws unless the value has the type. `name` is a parameter's index, or the name of a field. */
type Check = (value: unknown, name: string | number) => void;

function invalid(name: string | number, problem: string): never {
  throw rpcError("invalidParams", `Invalid parameter ${name}: ${problem}`);
}

const expecting =
  (expected: string, accepts: (value: unknown) => boolean): Check =>
  (value, name) => {
    if (!accepts(value)) invalid(name, `Expected ${expected}, value: ${quote(value)}`);
  };

const matching =
  (pattern: RegExp) =>
  (value: unknown): boolean =>
    typeof value === "string" && pattern.test(value);

const isAddress = matching(/^0x[0-9a-f]{40}$/i);
const isHash = matching(/^0x[0-9a-f]{64}$/i);
const isHex = matching(/^0x[0-9a-f]*$/i);
const isTag = matching(/^(earliest|latest|pending|finalized|safe)$/);
const isBlockNumber = (value: unknown): boolean =>
  isTag(value) || (matching(/^0x(0|[1-9a-f][0-9a-f]*)$/i)(value) && Number.isSafeInteger(Number(value)));

const BLOCK_NUMBER = "a hex block number with no leading zero, or a tag such as latest";
const address = expecting("a 20-byte hex address", isAddress);
const hash = expecting("a 32-byte hex hash", isHash);
const hex = expecting("a hex value that starts with 0x", isHex);
const bytes = expecting("hex bytes", (value) => isHex(value) && (value as string).length % 2 === 0);
const slot = expecting("a hex value of up to 32 bytes", matching(/^0x[0-9a-f]{1,64}$/i));
const boolean = expecting("true or false", (value) => typeof value === "boolean");
const array = expecting("an array", Array.isArray);
const blockNumber = expecting(BLOCK_NUMBER, isBlockNumber);
const block = expecting(`a block hash, ${BLOCK_NUMBER}`, (value) => isBlockNumber(value) || isHash(value));

const orNull =
  (check: Check): Check =>
  (value, name) =>
    value === null ? undefined : check(value, name);

function objectOf(kind: string, fields: Record<string, Check>, unknownFields: "refused" | "ignored"): Check {
  const checks = new Map(Object.entries(fields));
  return (value, name) => {
    if (!isObject(value)) invalid(name, `Expected ${kind}, value: ${quote(value)}`);
    for (const [field, given] of Object.entries(value)) {
      const check = checks.get(field);
      if (check !== undefined) check(given, `'${field}' for ${kind}`);
      else if (unknownFields === "refused") invalid(`${quote(field)} for ${kind}`, "Unknown parameter");
    }
  };
}

const transaction = objectOf(
  "TransactionObject",
  {
    ...{ from: address, to: orNull(address), data: orNull(bytes), input: hex, value: hex, accessList: array },
    ...{ gas: hex, gasPrice: hex, maxFeePerGas: hex, maxPriorityFeePerGas: hex, type: hex, chainId: hex, nonce: hex },
  },
  "ignored",
);

const filterFields = objectOf(
  "FilterObject",
  {
    blockHash: hash,
    fromBlock: blockNumber,
    toBlock: blockNumber,
    address: expecting("an address or an array of addresses", (value) => [value].flat().every(isAddress)),
    topics: expecting(
      "an array of topics, nulls and arrays of topics",
      (value) => Array.isArray(value) && value.flat().every((topic) => topic === null || isHash(topic)),
    ),
  },
  "refused",
);

const filter: Check = (value, name) => {
  filterFields(value, name);
  if (isObject(value) && "blockHash" in value && ("fromBlock" in value || "toBlock" in value)) {
    invalid(name, "Can't use both blockHash and toBlock/fromBlock");
  }
};

const blockObject = objectOf("BlockObject", { blockHash: hash, blockNumber }, "refused");
const callBlock: Check = (value, name) => (isObject(value) ? blockObject : blockNumber)(value, name);

/** For each method, the parameters that it needs, and then those that it may have. */
const SIGNATURES = new Map<string, [required: Check[], optional?: Check[]]>([
  ...[
    "blockNumber",
    "chainId",
    "gasPrice",
    "maxPriorityFeePerGas",
    "accounts",
    "syncing",
    "mining",
    "newBlockFilter",
  ].map((name): [string, [Check[]]] => [`eth_${name}`, [[]]]),
  ...["net_version", "net_listening", "web3_clientVersion"].map((name): [string, [Check[]]] => [name, [[]]]),
  ["eth_call", [[transaction, callBlock], [expecting("a StateOverride object", isObject)]]],
  ["eth_estimateGas", [[transaction], [blockNumber]]],
  ["eth_feeHistory", [[hex, blockNumber], [array]]],
  ["eth_getBalance", [[address, block]]],
  ["eth_getBlockByHash", [[hash, boolean]]],
  ["eth_getBlockByNumber", [[blockNumber, boolean]]],
  ["eth_getBlockReceipts", [[block]]],
  ["eth_getBlockTransactionCountByHash", [[hash]]],
  ["eth_getBlockTransactionCountByNumber", [[blockNumber]]],
  ["eth_getCode", [[address, block]]],
  ["eth_getFilterChanges", [[hex]]],
  ["eth_getFilterLogs", [[hex]]],
  ["eth_getLogs", [[filter]]],
  ["eth_getStorageAt", [[address, slot, block]]],
  ["eth_getTransactionByBlockHashAndIndex", [[hash, hex]]],
  ["eth_getTransactionByBlockNumberAndIndex", [[blockNumber, hex]]],
  ["eth_getTransactionByHash", [[hash]]],
  ["eth_getTransactionCount", [[address, block]]],
  ["eth_getTransactionReceipt", [[hash]]],
  ["eth_getUserOperationReceipt", [[hash]]],
  ["eth_newFilter", [[filter]]],
  ["eth_sendRawTransaction", [[hex]]],
  ["eth_uninstallFilter", [[hex]]],
]);

/** Throws the relay's error for bad parameters. Returns them without any extra ones, which the relay ignores. */
export function checkParameters(method: string, params: unknown[]): unknown[] {
  const [required, optional = []] = SIGNATURES.get(method) ?? [];
  if (required === undefined) return params;
  if (params.length < required.length) {
    throw rpcError("invalidParams", `Missing value for required parameter ${params.length}`);
  }
  const checks = [...required, ...optional].slice(0, params.length);
  checks.forEach((check, index) => check(params[index], index));
  return params.slice(0, checks.length);
}
