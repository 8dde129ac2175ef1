import { createRequire } from "node:module";

import {
  type BalanceChangeOptions,
  failureOf,
  type Observation,
  observeBalance,
  observeChange,
} from "./balance-claims";
import type { AnyAccount, ChainOptions } from "./chain-access";
import type { XcnAmount } from "./xcn-amount";

export type { BalanceChangeOptions };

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

/** Hardhat's matchers mark an assertion with this, because in a chain of asynchronous matchers only the last is awaited. */
const PREVIOUS_MATCHER_FLAG = "previousMatcherName";

/** The Chai plugin. It is added for you when the project can `require("chai")`; otherwise pass it to `chai.use`. */
export function xcnMatchers(chai: ChaiStatic, utils: ChaiUtils): void {
  async function check(assertion: object, amount: XcnAmount, observed: Promise<Observation>): Promise<void> {
    const isNegated = utils.flag(assertion, "negate") === true;
    const note = utils.flag(assertion, "message");
    const failure = failureOf(await observed, amount, isNegated);
    if (failure !== undefined)
      throw new chai.AssertionError(typeof note === "string" ? `${note}: ${failure}` : failure);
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
