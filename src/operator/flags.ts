// Turns what was typed into values. Each error names its flag.
import type { z } from "zod";

import { MAX_UINT128, parseAmount } from "../amounts";
import { quote, ValidationError } from "../amounts/errors";
import { durationField } from "../deployment/parameter-fields";
import { addressField } from "../files/fields";
import { describeIssues } from "../files/read-text";

export function invalidFlag(flag: string, problem: string): ValidationError {
  return new ValidationError(`${flag}: ${problem}`, "INVALID_ARGUMENT");
}

export function required(flag: string, text: string | undefined): string {
  if (text === undefined) throw invalidFlag(flag, "missing. See --help");
  return text;
}

/** Reads a flag that may have been left out. */
export function optional<Rest extends unknown[], Value>(
  read: (flag: string, text: string, ...rest: Rest) => Value,
  flag: string,
  text: string | undefined,
  ...rest: Rest
): Value | undefined {
  return text === undefined ? undefined : read(flag, text, ...rest);
}

export function readField<Value>(flag: string, text: string, field: z.ZodType<Value>): Value {
  const result = field.safeParse(text);
  if (!result.success) throw invalidFlag(flag, describeIssues(result.error));
  return result.data;
}

export function readChoice<const Choice extends string>(
  flag: string,
  text: string,
  choices: readonly Choice[],
): Choice {
  const choice = choices.find((candidate) => candidate.toLowerCase() === text.trim().toLowerCase());
  if (choice === undefined) throw invalidFlag(flag, `expected one of ${choices.join(", ")}, but got ${quote(text)}`);
  return choice;
}

export function readInteger(flag: string, text: string, min: number, max: number): number {
  const value = /^\s*\d+\s*$/.test(text) ? Number(text) : NaN;
  if (value >= min && value <= max) return value;
  throw invalidFlag(flag, `expected a whole number from ${min} to ${max}, but got ${quote(text)}`);
}

/** Whole tokens, as base units. */
export function readAmount(flag: string, text: string, decimals: number): bigint {
  let amount: bigint;
  try {
    amount = parseAmount(text, decimals);
  } catch (error) {
    throw new ValidationError(`${flag}: ${(error as Error).message}`, "INVALID_AMOUNT");
  }
  if (amount <= MAX_UINT128) return amount;
  throw new ValidationError(`${flag}: ${quote(text)} is more than the bridge can count`, "INVALID_AMOUNT");
}

export function readAddress(flag: string, text: string): string {
  return readField(flag, text, addressField);
}

/** PowerShell turns an unquoted `a,b` into `a b`, so spaces separate too. */
export function readAddresses(flag: string, text: string): string[] {
  const items = text.split(/[\s,]+/).filter(Boolean);
  if (items.length === 0) throw invalidFlag(flag, "expected addresses with commas between them");
  return items.map((item) => readAddress(flag, item));
}

export function readHash(flag: string, text: string): string {
  if (/^0x[\da-f]{64}$/i.test(text.trim())) return text.trim().toLowerCase();
  // It is not repeated: a key without its 0x looks much the same.
  throw invalidFlag(flag, "expected 0x and 64 hex digits");
}

export function readSeconds(flag: string, text: string): number {
  const seconds = readField(flag, text, durationField);
  if (seconds === 0) throw invalidFlag(flag, "must be longer than zero");
  return seconds;
}

export function readTimeoutMs(text = "2h"): number {
  return readSeconds("--timeout", text) * 1000;
}
