import { figure } from "../amounts/figures";
import type { Operation } from "../sdk/api-types";
import type { ChainName } from "../sdk/chains";

const UNITS = [
  ["day", 86_400],
  ["hour", 3_600],
  ["minute", 60],
  ["second", 1],
] as const;

export function chainTitle(name: ChainName): string {
  return name === "bnb" ? "BNB Chain" : name.replace(/^./, (first) => first.toUpperCase());
}

export function endsOf({ direction }: Operation): { origin: ChainName; destination: ChainName } {
  const [origin, destination] = direction.toLowerCase().split("_to_") as [ChainName, ChainName];
  return { origin, destination };
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
}

/** In the largest unit that fits, and with `parts` of 2 in the next one too: `1 hour 5 minutes`. */
export function duration(seconds: number, parts = 1): string {
  const [unit, size] = UNITS.find(([, length]) => seconds >= length) ?? ["second", 1];
  const [whole, rest] = [counted(Math.max(Math.floor(seconds / size), 0), unit), Math.floor(seconds % size)];
  return parts > 1 && rest > 0 ? `${whole} ${duration(rest, parts - 1)}` : whole;
}

export function secondsBetween(earlier: string | number, later: string | number): number {
  return (new Date(later).getTime() - new Date(earlier).getTime()) / 1000;
}

export function ago(time: string | number, nowMs: number): string {
  const seconds = secondsBetween(time, nowMs);
  return seconds < 5 ? "just now" : `${duration(seconds)} ago`;
}

/** In the reader's time zone. */
export function clockTime(time: string | number): string {
  return new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "medium" });
}

/** An amount that the API has formatted, with its thousands marked. */
export function grouped(formatted: string): string {
  const [whole = "", fraction = ""] = formatted.split(".");
  return figure(BigInt(whole + fraction), fraction.length);
}

/** Cuts a long fraction and shows that it did. It keeps two decimals and about seven digits, and never rounds up. */
export function brief(exact: string): string {
  const end = Math.max(exact.indexOf(".") + 3, exact.search(/[1-9]/) + 8);
  return exact.includes(".") && exact.length > end + 1 ? `${exact.slice(0, end)}…` : exact;
}

export function shortHex(hex: string): string {
  return `${hex.slice(0, 6)}…${hex.slice(-4)}`;
}

/** A token whose own symbol cannot be trusted goes by its address. */
export function tokenTitle(symbol: string): string {
  return /^0x[\da-f]{40}$/i.test(symbol) ? shortHex(symbol) : symbol;
}
