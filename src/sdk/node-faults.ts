import { errorChain, fieldOf } from "./errors";

/** What a failed JSON-RPC call means, whichever client worded it. */
export type NodeFault =
  /** No JSON-RPC answer came, so the node may or may not have acted. */
  | "no-answer"
  | "oversized-answer"
  | "rate-limited"
  /** The EVM ran the call, and it reverted or ran out of gas. */
  | "reverted"
  /** Goliath stopped the whole transaction, in a way that no contract can catch. */
  | "halted"
  | "underpriced"
  | "already-known"
  | "nonce-used"
  | "insufficient-funds"
  /** The node caps a transaction's whole fee, its gas or its size. */
  | "too-large"
  | "refused";

const REVERT_CODE = 3;
const GOLIATH_RATE_LIMIT_CODE = -32605;

/** The first match counts. A revert leads, because its reason is a contract's own text, and may imitate any other. */
const WORDINGS: [NodeFault, RegExp][] = [
  ["reverted", /revert|out of gas|gas required exceeds|invalid (opcode|jump)|stack (under|over)flow|stack limit/i],
  ["reverted", /out of bounds|INSUFFICIENT_GAS|CONTRACT_EXECUTION_EXCEPTION/i],
  ["rate-limited", /rate.?limit|too many requests/i],
  [
    "insufficient-funds",
    /insufficient ?funds|enough funds|exceeds account balance|INSUFFICIENT_(PAYER|ACCOUNT)_BALANCE/i,
  ],
  ["already-known", /already ?known|known transaction|already imported|existing txn? with same hash/i],
  ["nonce-used", /nonce (is )?too low|nonce conflict|OldNonce/i],
  ["underpriced", /underpriced|too low for|price.* below|less than block base fee|(fee|price) ?too ?low/i],
  ["underpriced", /(could not|price to) replace existing|ReplacementNotAllowed/i],
  ["too-large", /exceeds the configured cap|cap exceeded|oversized data|size exceeds|MaxTxSizeExceeded/i],
  ["too-large", /exceeds block gas limit|gas ?limit ?(is )?(too high|reached|exceeded)|intrinsic gas too high/i],
];

/**
 * Goliath gives a halt and an outage of its mirror the same code and prefix. Only a halt goes on to a status name, and
 * any name counts but those that speak of the network itself: a halt taken for an outage would stop a lane for good.
 */
const SIMULATION_STATUS = /transaction simulation:.*?\b([A-Z]+(?:_[A-Z\d]+)+)\b/;
const NETWORK_STATUS = /^(PLATFORM|THROTTLED|INTERNAL|SERVICE|GATEWAY|BAD|REQUEST|TOO_MANY_REQUESTS|PAYER)/;

/** The name under which Goliath halted a simulation, such as `INVALID_CONTRACT_ID`. */
export function haltStatusOf(message: string): string | undefined {
  const status = SIMULATION_STATUS.exec(message)?.[1];
  return status === undefined || NETWORK_STATUS.test(status) ? undefined : status;
}

/** Reads a JSON-RPC error, or what a wallet or a library has wrapped it in. */
export function faultOf(error: unknown): NodeFault {
  const chain = errorChain(error);
  const judged = chain.map((inner) => fieldOf(fieldOf(inner, "details"), "fault")).find(Boolean);
  if (judged) return judged as NodeFault;

  const codes = chain.map((inner) => fieldOf(inner, "code"));
  if (codes.includes(REVERT_CODE)) return "reverted";
  if (codes.includes(GOLIATH_RATE_LIMIT_CODE)) return "rate-limited";
  const said = chain.map((inner) => fieldOf(inner, "message") as string | undefined).join("\n");
  return WORDINGS.find(([, wording]) => wording.test(said))?.[0] ?? (haltStatusOf(said) ? "halted" : "refused");
}

/** Whether the EVM ran a call and it failed. Another node would say the same. */
export function isExecutionFailure(error: unknown): boolean {
  return ["reverted", "halted"].includes(faultOf(error));
}
