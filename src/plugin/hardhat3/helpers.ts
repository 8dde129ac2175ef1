import { AssertionError } from "node:assert";

import { failureOf, type Observation, observeBalance, observeChange } from "../balance-claims";
import type { AnyAccount, AnyProvider } from "../chain-access";
import { creditXcn } from "../credit";
import type { XcnAmount } from "../xcn-amount";

/** `connection.xcn`: the Chai matchers for tests that have no Chai, as with viem and `node:test`. */
export interface XcnHelpers {
  /** Asserts that the account's balance is `amount`, both over RPC and inside the EVM. */
  assertBalance(account: AnyAccount, amount: XcnAmount): Promise<void>;
  /** Asserts that a transaction, given as a hash, a receipt or a promise of one, changed the balance by `change`. */
  assertBalanceChange(
    transaction: unknown,
    account: AnyAccount,
    change: XcnAmount,
    options?: { includeFee?: boolean },
  ): Promise<void>;
  /** Adds to a balance from outside the EVM: there is no transaction, and no `receive()` runs. */
  credit(account: AnyAccount, amount: XcnAmount): Promise<void>;
}

async function check(observed: Promise<Observation>, amount: XcnAmount): Promise<void> {
  const message = failureOf(await observed, amount, false);
  if (message !== undefined) throw new AssertionError({ message });
}

export function helpersOf(provider: AnyProvider): XcnHelpers {
  return {
    assertBalance: (account, amount) => check(observeBalance(account, { provider }), amount),
    assertBalanceChange: (transaction, account, change, options) =>
      check(observeChange(transaction, account, { ...options, provider }), change),
    credit: (account, amount) => creditXcn(account, amount, { provider }),
  };
}
