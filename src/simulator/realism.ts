import { quote } from "../amounts/errors";
import { isObject, type JsonObject } from "./json-rpc";

/** How many requests of each method one IP address may make in a window. */
export interface RateLimits {
  /** `eth_call`. Default: 100. */
  calls: number;
  /** `eth_sendRawTransaction`. Default: 100. */
  sends: number;
  /** Each other method of the relay. Default: 800. */
  others: number;
  /** Default: 60,000. */
  windowMs: number;
}

/** The figures of the realistic network. */
export interface Realism {
  /** The time between blocks. Default: 2,000. */
  blockMs: number;
  /** How long after its block a transaction shows in receipts, logs and state. Default: 3,000. */
  mirrorLagMs: number;
  rateLimits: RateLimits | false;
  /** Answers a signed send once the mirror has it, instead of at once. Default: false. */
  answersAfterMirror: boolean;
}

/** `true` for the realistic network with Goliath's own figures, or an object with those that should differ. */
export type RealisticOption =
  boolean | (Partial<Omit<Realism, "rateLimits">> & { rateLimits?: Partial<RateLimits> | boolean });

/** A longer delay makes `setTimeout` fire at once. */
const MAX_FIGURE = 2 ** 31 - 1;

/** Throws the caller's kind of error. `path` is the setting that is wrong, such as `realistic.blockMs`. */
type Refuse = (path: string, problem: string) => never;

/** Checks a `RealisticOption` that a user wrote, and fills in its defaults. */
export function parseRealistic(given: unknown, refuse: Refuse): Realism | false {
  /** The fields of a setting that is `true`, `false` or an object, over their defaults. */
  function fieldsOf(value: unknown, path: string, defaults: JsonObject): JsonObject | false {
    if (typeof value === "boolean") return value && defaults;
    if (!isObject(value)) refuse(path, `must be true, false or an object, but is ${quote(value)}.`);
    const names = Object.keys(defaults);
    const unknown = Object.keys(value).find((name) => !names.includes(name));
    if (unknown !== undefined) refuse(path, `has no option ${quote(unknown)}. Its options are ${names.join(", ")}.`);
    return Object.fromEntries(names.map((name) => [name, value[name] === undefined ? defaults[name] : value[name]]));
  }

  function figure(value: unknown, path: string, least: number): number {
    if (typeof value === "number" && Number.isInteger(value) && value >= least && value <= MAX_FIGURE) return value;
    return refuse(
      `realistic.${path}`,
      `must be a whole number from ${least} to ${MAX_FIGURE}, but is ${quote(value)}.`,
    );
  }

  const fields = fieldsOf(given, "realistic", {
    blockMs: 2_000,
    mirrorLagMs: 3_000,
    rateLimits: true,
    answersAfterMirror: false,
  });
  if (fields === false) return false;
  const { answersAfterMirror } = fields;
  if (typeof answersAfterMirror !== "boolean") {
    refuse("realistic.answersAfterMirror", `must be true or false, but is ${quote(answersAfterMirror)}.`);
  }
  const limits = fieldsOf(fields.rateLimits, "realistic.rateLimits", {
    calls: 100,
    sends: 100,
    others: 800,
    windowMs: 60_000,
  });
  return {
    blockMs: figure(fields.blockMs, "blockMs", 1),
    mirrorLagMs: figure(fields.mirrorLagMs, "mirrorLagMs", 0),
    rateLimits: limits && {
      calls: figure(limits.calls, "rateLimits.calls", 0),
      sends: figure(limits.sends, "rateLimits.sends", 0),
      others: figure(limits.others, "rateLimits.others", 0),
      windowMs: figure(limits.windowMs, "rateLimits.windowMs", 1),
    },
    answersAfterMirror,
  };
}
