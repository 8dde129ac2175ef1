import type { ChainName } from "../sdk/chains";
import { nonceOf } from "../sdk/nonce";

/** Names a transfer among all chains. A route's keys sort in the order of their nonces. */
export function keyOf(origin: ChainName, nonce: bigint): string {
  return `${origin}:${nonce.toString(16).padStart(16, "0")}`;
}

/** The first key that a route can have, and the last. */
export function keyRangeOf(origin: ChainName, routeId: number): [first: string, last: string] {
  return [keyOf(origin, nonceOf(routeId, 0)), keyOf(origin, nonceOf(routeId + 1, 0) - 1n)];
}

export function nonceOfKey(key: string): bigint {
  return BigInt(`0x${key.slice(-16)}`);
}

export function originOfKey(key: string): ChainName {
  return key.slice(0, -17) as ChainName;
}
