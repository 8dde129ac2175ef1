import { isDeepStrictEqual } from "node:util";

import { ZeroAddress } from "ethers";

import { type BridgeCall, bridgeCall } from "./bridge-call";
import { span } from "./figures";
import type { ChainParameters } from "./parameters";

/** What a bridge has one of, whatever its routes. */
export type Settings = Pick<
  ChainParameters,
  "attesters" | "threshold" | "guardian" | "treasury" | "holdDelaySeconds" | "returnDelaySeconds" | "payoutGas"
>;

interface Setter {
  subject: string;
  method: Parameters<typeof bridgeCall>[2];
  isRole?: boolean;
  args(settings: Settings): unknown[];
  describe(settings: Settings): string;
}

const SETTERS: Setter[] = [
  {
    subject: "the attesters",
    method: "setAttesters",
    isRole: true,
    args: ({ attesters, threshold }) => [attesters, threshold],
    describe: ({ attesters, threshold }) => `${threshold} of ${attesters.join(", ")}`,
  },
  {
    subject: "the guardian",
    method: "setGuardian",
    isRole: true,
    args: ({ guardian }) => [guardian],
    describe: ({ guardian }) => (guardian === ZeroAddress ? "none" : guardian),
  },
  {
    subject: "the treasury",
    method: "setTreasury",
    isRole: true,
    args: ({ treasury }) => [treasury],
    describe: ({ treasury }) => treasury,
  },
  {
    subject: "the delays",
    method: "setDelays",
    args: ({ holdDelaySeconds, returnDelaySeconds }) => [holdDelaySeconds, returnDelaySeconds],
    describe: (delays) =>
      `${span(delays.holdDelaySeconds)} for a hold and ${span(delays.returnDelaySeconds)} for a return`,
  },
  {
    subject: "the payout gas",
    method: "setPayoutGas",
    args: ({ payoutGas }) => [payoutGas.token, payoutGas.coin],
    describe: ({ payoutGas }) => `${payoutGas.token} for a token and ${payoutGas.coin} for the coin`,
  },
];

/** Such as `Set the guardian to A (instead of B)`. `current` is left out where nothing is replaced. */
export function describeChange(subject: string, wanted: string, current?: string): string {
  return `Set ${subject} to ${wanted}${current === undefined ? "" : ` (instead of ${current})`}`;
}

/** The owner's calls that take a bridge from its current settings to the wanted ones. */
export function settingCalls(bridge: string, current: Settings, wanted: Settings): BridgeCall[] {
  return SETTERS.filter((setter) => !isDeepStrictEqual(setter.args(current), setter.args(wanted))).map((setter) => {
    const summary = describeChange(setter.subject, setter.describe(wanted), setter.describe(current));
    return { ...bridgeCall(bridge, summary, setter.method, setter.args(wanted)), replacesRole: setter.isRole };
  });
}
