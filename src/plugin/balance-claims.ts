// What a test claims about a balance, whichever library it asserts with.
import { quote } from "../amounts/errors";
import { formatAmount } from "../amounts/format";
import { XCN_RPC_DECIMALS } from "../amounts/units";
import { isObject } from "../simulator/json-rpc";
import { agreesWith, type BalanceViews, describeMismatch, readBalance, readChange } from "./balance-views";
import { addressOf, chainOf, type ChainOptions } from "./chain-access";
import { toSignedRpcAmount, type XcnAmount } from "./xcn-amount";

export interface BalanceChangeOptions extends ChainOptions {
  /** Counts the sender's gas fee as part of its change. Default: false. */
  includeFee?: boolean;
}

export interface Observation {
  /** Such as "the balance of 0x... to be". */
  claim: string;
  actual: BalanceViews;
}

export async function observeBalance(subject: unknown, options: ChainOptions): Promise<Observation> {
  const account = await subject;
  const address = await addressOf(account);
  return {
    claim: `the balance of ${address} to be`,
    actual: await readBalance(chainOf(options, account), address, "latest"),
  };
}

export async function observeChange(
  subject: unknown,
  account: unknown,
  options: BalanceChangeOptions,
): Promise<Observation> {
  const transaction: unknown = await (typeof subject === "function" ? (subject as () => unknown)() : subject);
  const hash = isObject(transaction) ? (transaction.hash ?? transaction.transactionHash) : transaction;
  if (typeof hash !== "string") {
    throw new TypeError(`changeXcnBalance needs a transaction, its receipt or its hash, but got ${quote(transaction)}`);
  }
  if (isObject(transaction) && typeof transaction.wait === "function") await (transaction.wait as () => unknown)();
  const address = await addressOf(account);
  return {
    claim: `the balance of ${address} to change by`,
    actual: await readChange(chainOf(options, transaction, account), hash, address, options.includeFee ?? false),
  };
}

/** What to tell the test's author, unless the claim holds. */
export function failureOf({ claim, actual }: Observation, amount: XcnAmount, isNegated: boolean): string | undefined {
  const expectedRpc = toSignedRpcAmount(amount);
  if (agreesWith(actual, expectedRpc) !== isNegated) return undefined;
  const expectation = `${isNegated ? "Did not expect" : "Expected"} ${claim} ${formatAmount(expectedRpc, XCN_RPC_DECIMALS)} XCN`;
  return `${expectation}, but found:\n${describeMismatch(actual, expectedRpc)}`;
}
