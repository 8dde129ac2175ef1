// Turns what was typed into values. Each error names its flag.
import type { z } from "zod";

import { MAX_UINT128 } from "../amounts";
import { quote, ValidationError } from "../amounts/errors";
import { durationField, roleField } from "../deployment/parameter-fields";
import { addressField, httpUrlField } from "../files/fields";
import { describeIssues } from "../files/read-text";
import { parseTypedAmount } from "../files/typed-amount";
import type { FlagReader } from "./command";

export function invalidFlag(flag: string, problem: string): ValidationError {
  return new ValidationError(`${flag}: ${problem}`, "INVALID_ARGUMENT");
}

export function missingFlag(flag: string): ValidationError {
  return invalidFlag(flag, "missing. See --help");
}

function fieldReader<Value>(field: z.ZodType<Value>): FlagReader<Value> {
  return (flag, text) => {
    const result = field.safeParse(text);
    if (!result.success) throw invalidFlag(flag, describeIssues(result.error));
    return result.data;
  };
}

export const readAddress = fieldReader(addressField);
export const readRole = fieldReader(roleField);
export const readUrl = fieldReader(httpUrlField);
export const readSeconds = fieldReader(durationField);
export const readPositiveSeconds = fieldReader(
  durationField.refine((seconds) => seconds > 0, "must be longer than zero"),
);

export function oneOf<const Choice extends string>(choices: readonly Choice[]): FlagReader<Choice> {
  return (flag, text) => {
    const choice = choices.find((candidate) => candidate.toLowerCase() === text.trim().toLowerCase());
    if (choice === undefined) throw invalidFlag(flag, `expected one of ${choices.join(", ")}, but got ${quote(text)}`);
    return choice;
  };
}

export function integerIn(min: number, max: number): FlagReader<number> {
  return (flag, text) => {
    const value = /^\s*\d+\s*$/.test(text) ? Number(text) : NaN;
    if (value >= min && value <= max) return value;
    throw invalidFlag(flag, `expected a whole number from ${min} to ${max}, but got ${quote(text)}`);
  };
}

export const readPort = integerIn(0, 65_535);

/** Whole tokens, as base units. */
export function readAmount(flag: string, text: string, decimals: number): bigint {
  let amount: bigint;
  try {
    amount = parseTypedAmount(text, decimals);
  } catch (error) {
    throw new ValidationError(`${flag}: ${(error as Error).message}`, "INVALID_AMOUNT");
  }
  if (amount <= MAX_UINT128) return amount;
  throw new ValidationError(`${flag}: ${quote(text)} is more than the bridge can count`, "INVALID_AMOUNT");
}

/** PowerShell turns an unquoted `a,b` into `a b`, so spaces separate too. */
export function listOf<Value>(read: FlagReader<Value>): FlagReader<Value[]> {
  return (flag, text) => {
    const items = text.split(/[\s,]+/).filter(Boolean);
    if (items.length === 0) throw invalidFlag(flag, "expected one or more, with commas between them");
    return items.map((item) => read(flag, item));
  };
}

export function readHash(flag: string, text: string): string {
  if (/^0x[\da-f]{64}$/i.test(text.trim())) return text.trim().toLowerCase();
  // It is not repeated: a key without its 0x looks much the same.
  throw invalidFlag(flag, "expected 0x and 64 hex digits");
}
