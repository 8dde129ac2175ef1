import { createRequire } from "node:module";

import { quote } from "../amounts/errors";
import { formatAmount } from "../amounts/format";
import { XCN_RPC_DECIMALS } from "../amounts/units";
import { isObject } from "../simulator/json-rpc";
import { agreesWith, type BalanceViews, describeMismatch, readBalance, readChange } from "./balance-views";
import { addressOf, type AnyAccount, chainOf, type ChainOptions } from "./chain-access";
import { toSignedRpcAmount, type XcnAmount } from "./xcn-amount";

export interface BalanceChangeOptions extends ChainOptions {
  /** Counts the sender's gas fee as part of its change. Default: false. */
  includeFee?: boolean;
}

declare global {
  // eslint-disable-next-line @typescript-eslint/no-namespace -- Chai's types are a global namespace.
  namespace Chai {
    interface Assertion {
      /**
       * Asserts that the account's balance is `amount`, both over RPC and inside the EVM.
       *
       * @example await expect(vault).to.haveXcnBalance("1.5");
       */
      haveXcnBalance(amount: XcnAmount, options?: ChainOptions): Promise<void>;
      /**
       * Asserts that the transaction changed the account's balance by `change`, both over RPC and inside the EVM.
       *
       * @example await expect(vault.withdraw(150_000_000n)).to.changeXcnBalance(vault, "-1.5");
       */
      changeXcnBalance(account: AnyAccount, change: XcnAmount, options?: BalanceChangeOptions): Promise<void>;
    }
  }
}

/** The parts of Chai that are used here, so that a project without Chai's types still compiles. */
interface ChaiStatic {
  Assertion: { addMethod(name: string, method: (this: object, ...args: never[]) => unknown): void };
  AssertionError: new (message: string) => Error;
}
interface ChaiUtils {
  flag(assertion: object, key: string, ...value: unknown[]): unknown;
}

interface Observation {
  /** Such as "the balance of 0x... to be". */
  claim: string;
  actual: BalanceViews;
}

/** Hardhat's matchers mark an assertion with this, because in a chain of asynchronous matchers only the last is awaited. */
const PREVIOUS_MATCHER_FLAG = "previousMatcherName";

async function observeBalance(subject: unknown, options: ChainOptions): Promise<Observation> {
  const account = await subject;
  const address = await addressOf(account);
  return {
    claim: `the balance of ${address} to be`,
    actual: await readBalance(chainOf(options, account), address, "latest"),
  };
}

async function observeChange(subject: unknown, account: unknown, options: BalanceChangeOptions): Promise<Observation> {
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

/** The Chai plugin. It is added for you when the project can `require("chai")`; otherwise pass it to `chai.use`. */
export function xcnMatchers(chai: ChaiStatic, utils: ChaiUtils): void {
  async function check(assertion: object, amount: XcnAmount, observed: Promise<Observation>): Promise<void> {
    const isNegated = utils.flag(assertion, "negate") === true;
    const note = utils.flag(assertion, "message");
    const { claim, actual } = await observed;
    const expectedRpc = toSignedRpcAmount(amount);
    if (agreesWith(actual, expectedRpc) !== isNegated) return;

    const expectation = `${isNegated ? "Did not expect" : "Expected"} ${claim} ${formatAmount(expectedRpc, XCN_RPC_DECIMALS)} XCN`;
    const prefix = typeof note === "string" ? `${note}: ` : "";
    throw new chai.AssertionError(`${prefix}${expectation}, but found:\n${describeMismatch(actual, expectedRpc)}`);
  }

  function subjectOf(assertion: object, name: string): unknown {
    const previous = utils.flag(assertion, PREVIOUS_MATCHER_FLAG);
    if (typeof previous === "string")
      throw new Error(`${name} cannot be chained after ${previous}. Use a new expect().`);
    return utils.flag(assertion, "object");
  }

  chai.Assertion.addMethod("haveXcnBalance", function (amount: XcnAmount, options: ChainOptions = {}) {
    return check(this, amount, observeBalance(subjectOf(this, "haveXcnBalance"), options));
  });
  chai.Assertion.addMethod(
    "changeXcnBalance",
    function (account: AnyAccount, change: XcnAmount, options: BalanceChangeOptions = {}) {
      return check(this, change, observeChange(subjectOf(this, "changeXcnBalance"), account, options));
    },
  );
}

/** Adds the matchers to the Chai of the project that `configFile` is in, if it has one. */
export function addXcnMatchers(configFile: string): void {
  try {
    // The project's own copy is the one that its tests import.
    const chai = createRequire(configFile)("chai") as { use(plugin: typeof xcnMatchers): unknown };
    chai.use(xcnMatchers);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code !== "MODULE_NOT_FOUND" && code !== "ERR_REQUIRE_ESM") throw error;
  }
}
