import { bridgeCall } from "../deployment/bridge-call";
import type { OperatorArguments } from "../plugin/define-task";
import { readChoice } from "./flags";
import type { Change } from "./operator";
import type { Site } from "./site";

export interface PauseArguments extends OperatorArguments {
  chain?: string;
  direction?: string;
}

const DIRECTIONS = ["outbound", "inbound", "both"] as const;

export function readDirection(text = "both"): (typeof DIRECTIONS)[number] {
  return readChoice("--direction", text, DIRECTIONS);
}

export async function planPause(
  site: Site,
  method: "pause" | "unpause",
  direction: (typeof DIRECTIONS)[number],
): Promise<Change> {
  const { bridge, described } = site;
  const [outbound, inbound, isPause] = [direction !== "inbound", direction !== "outbound", method === "pause"];
  const isNeeded =
    (outbound && (await bridge.isOutboundPaused()) !== isPause) ||
    (inbound && (await bridge.isInboundPaused()) !== isPause);
  const summary = `${isPause ? "Pause" : "Resume"} ${direction === "both" ? "outbound and inbound" : direction} transfers`;
  const calls = isNeeded ? [bridgeCall(described.bridge, summary, method, [outbound, inbound])] : [];
  return { site, calls, openTo: isPause ? "guardian" : undefined };
}
