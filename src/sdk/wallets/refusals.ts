// How wallets say that their user said no, or that they did not act.
import { errorChain, fieldOf } from "../errors";
import { isExecutionFailure } from "../node-faults";

/** EIP-1193's code, WalletConnect's four, ethers' name, Ledger's two statuses and Trezor's two codes. */
const REJECTION_CODES = [
  4001,
  5000,
  5001,
  5002,
  5003,
  "ACTION_REJECTED",
  0x6985,
  0x5501,
  "Failure_ActionCancelled",
  "Method_Cancel",
];

const NO = "(?:reject|den[iy]|cancel|declin|refus|disapprov|dismiss)\\w*";

/**
 * Each names the user, or is a whole message. A node or a bundler also "rejects", and a request that a time-out
 * "canceled" may have gone through. So may one that "the user aborted", which is how `fetch` words a time-out.
 */
const REJECTION_WORDINGS = [
  new RegExp(`\\b(?:user|you)[ _-]?(?:has |have |did )?(?:${NO}|abort(?!ed a request)|closed|not approve)`, "i"),
  new RegExp(`${NO} by (?:the )?user\\b`, "i"),
  new RegExp(
    `^(?:error: )?(?:(?:the )?(?:transaction|tx|request|sign\\w*|action|message) )*(?:was |has been )?${NO}[.!]?$`,
    "i",
  ),
  new RegExp(`^${NO} (?:the )?(?:transaction|request)\\.?$`, "i"),
  /connection request reset|closed (?:the )?modal|(?:modal|popup|window) (?:was |is )?closed|用户(?:已)?(?:取消|拒绝)/i,
  // All that a browser says of a passkey's prompt that was dismissed.
  /operation either timed out or was not allowed/i,
];

/** A wallet that lacks a method, its parameters or the permission. */
const UNSERVED_CODES = [4100, 4200, -32004, -32601, -32602, "UNSUPPORTED_OPERATION"];
const UNSERVED_WORDING = /not (?:supported|implemented)|unsupported|method (?:\S+ )?(?:does not exist|not found)/i;

/** Its code, -32002, is not enough: geth gives the same to a request that timed out, and may have gone through. */
const PROMPT_IS_OPEN = /already (?:pending|processing)/i;

export function hasCode(error: unknown, codes: readonly (number | string)[]): boolean {
  const found = errorChain(error).flatMap((inner) => [fieldOf(inner, "code"), fieldOf(inner, "statusCode")]);
  return found.some((code) => codes.some((wanted) => code === wanted || code === String(wanted)));
}

/** Each message in an error. Some wallets throw bare text, and some a whole error as JSON. */
export function wordsOf(error: unknown): string[] {
  return errorChain(error)
    .flatMap((inner) => [inner, fieldOf(inner, "message"), fieldOf(inner, "reason")])
    .filter((words) => typeof words === "string")
    .map((words) => words.trim());
}

export function isRejection(error: unknown): boolean {
  if (hasCode(error, REJECTION_CODES)) return true;
  // A revert's reason is a contract's own text.
  if (isExecutionFailure(error)) return false;
  const isNo = (words: string): boolean =>
    /"code": ?(?:4001|500[0-3])\b/.test(words) || REJECTION_WORDINGS.some((wording) => wording.test(words));
  return wordsOf(error).some(isNo);
}

/** Whether the wallet turned a request away unread, so that nothing can have been sent. */
export function wasNotTaken(error: unknown): boolean {
  const isBusy = hasCode(error, [-32002]) && wordsOf(error).some((words) => PROMPT_IS_OPEN.test(words));
  return isBusy || hasCode(error, UNSERVED_CODES);
}

/** Whether the wallet lacks a method that it need not have, which many say only in words. */
export function lacksMethod(error: unknown): boolean {
  return hasCode(error, UNSERVED_CODES) || wordsOf(error).some((words) => UNSERVED_WORDING.test(words));
}

/** Whether the wallet, or the library before it, found itself on another chain than the request names. */
export function isWrongChain(error: unknown): boolean {
  const wording = /chain.{0,40}(?:does not match|doesn't match|mismatch)|chainId.{0,20}must match|network changed/i;
  return hasCode(error, [4901]) || wordsOf(error).some((words) => wording.test(words));
}
