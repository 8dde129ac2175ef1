import { RPC_PER_TINYXCN } from "../amounts/units";
import { balanceProbe } from "./balance-in-evm";

type Request = Record<string, unknown> & { account?: { address: string }; to?: string; data?: string };

/** Multicall3's `getEthBalance(address)`. */
const GET_ETH_BALANCE = /^0x4d2301cc0{24}([\da-f]{40})$/i;

const PLAIN_FIELDS = ["accessList", "authorizationList", "data", "from", "to"];
const QUANTITY_FIELDS = ["gas", "gasPrice", "maxFeePerGas", "maxPriorityFeePerGas", "nonce", "value"];
const TYPES = ["legacy", "eip2930", "eip1559", "eip4844", "eip7702"];

/** What viem's own formatter does, which a chain's replaces. */
function toRpcRequest(request: Request): Record<string, unknown> {
  const type = TYPES.indexOf(request.type as string);
  const fields = [
    ["from", request.account?.address],
    ...PLAIN_FIELDS.map((name) => [name, request[name]]),
    ...QUANTITY_FIELDS.map((name) => [name, (request[name] as bigint | undefined)?.toString(16).replace(/^/, "0x")]),
    ["type", type === -1 ? undefined : `0x${type}`],
  ];
  return Object.fromEntries(fields.filter(([, value]) => value !== undefined)) as Record<string, unknown>;
}

/**
 * With `batch.multicall` on, which is wagmi's default, viem answers `getBalance` from the chain's Multicall3. On Goliath
 * that is tinyxcn, so every balance in an app would be 10^10 too small. This has that one call give 18 decimals.
 *
 * The result is typed as empty, because viem derives the types of a chain's transactions from its formatters.
 */
export function withRpcBalances(multicall3: string): Record<never, never> {
  const format = (request: Request, action?: string): Record<string, unknown> => {
    const isToMulticall = action === "call" && request.to?.toLowerCase() === multicall3.toLowerCase();
    const account = isToMulticall ? GET_ETH_BALANCE.exec(request.data ?? "")?.[1] : undefined;
    return account ? { data: balanceProbe(`0x${account}`, RPC_PER_TINYXCN) } : toRpcRequest(request);
  };
  return { formatters: { transactionRequest: { type: "transactionRequest", format } } };
}
