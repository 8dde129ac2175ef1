import { expect } from "chai";
import fc from "fast-check";

import { ValidationError } from "../../src/amounts";

export const UINT256 = BigInt(`0x${"f".repeat(64)}`);
export const UINT128 = BigInt(`0x${"f".repeat(32)}`);

/** Amounts of every magnitude: a uniform draw would nearly always have 77 digits. */
export const amounts = (bits = 256) =>
  fc.integer({ min: 0, max: bits }).chain((size) => fc.bigInt(0n, (1n << BigInt(size)) - 1n));

export const holds = (property) => fc.assert(property, { seed: 327, numRuns: 500 });

export function expectRefusal(action, code, message = /./) {
  let error;
  try {
    action();
  } catch (thrown) {
    error = thrown;
  }
  expect(error, "a refusal").to.be.instanceOf(ValidationError);
  expect(error.code).to.equal(code);
  expect(error.message).to.match(message);
  return error;
}
