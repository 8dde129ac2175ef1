import type { ChainName } from "../sdk/chains";
import { lockInterface } from "../sdk/interfaces";
import { type Place, placeOf } from "./bridge-logs";
import type { RpcLog } from "./chain";

/** Something that a bridge's owner did, and that the transfers around it have to be read by. */
export interface Setting {
  chain: ChainName;
  blockNumber: number;
  logIndex: number;
  /** A route's fee rate is set, its locked amount is corrected, or every hold is suspended. */
  kind: "fee" | "locked" | "suspension";
  /** See `routeName`. Empty for a suspension. */
  route: string;
  /** The rate in basis points, or by how much the locked amount changes. */
  value: bigint;
}

/** Names one of a bridge's routes: by the kind of the other chain, and the local token. */
export function routeName({ chain, token }: { chain: number | bigint; token: string }): string {
  return `${chain}:${token.toLowerCase()}`;
}

/** The events' fields. Each event has only some of them. */
interface Fields {
  chain: bigint;
  token: string;
  feeBps: bigint;
  previousAmount: bigint;
  amount: bigint;
}

const READERS: Record<string, (fields: Fields) => Pick<Setting, "kind" | "route" | "value">> = {
  RouteAdded: (fields) => ({ kind: "fee", route: routeName(fields), value: 0n }),
  FeesSet: (fields) => ({ kind: "fee", route: routeName(fields), value: fields.feeBps }),
  LockedTokensSet: (fields) => ({
    kind: "locked",
    route: routeName(fields),
    value: fields.amount - fields.previousAmount,
  }),
  HoldsSuspended: () => ({ kind: "suspension", route: "", value: 0n }),
};

export const SETTING_TOPICS = Object.keys(READERS).map(
  (event) => lockInterface().encodeFilterTopics(event, [])[0] as string,
);

export function decodeSettings(chain: ChainName, logs: readonly RpcLog[]): (Setting & Place)[] {
  return logs.flatMap((log) => {
    const event = SETTING_TOPICS.includes(log.topics[0]?.toLowerCase() ?? "") ? lockInterface().parseLog(log) : null;
    const setting = event && READERS[event.name]?.(event.args as unknown as Fields);
    return setting ? { chain, ...placeOf(log), ...setting } : [];
  });
}
