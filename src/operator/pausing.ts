import { bridgeCall } from "../deployment/bridge-call";
import type { OperatorArguments } from "../plugin/define-task";
import type { BridgeEnd } from "./bridge-end";
import type { Change } from "./changes";
import { readChoice } from "./flags";

export interface PauseArguments extends OperatorArguments {
  chain?: string;
  direction?: string;
}

const DIRECTIONS = ["outbound", "inbound", "both"] as const;

export function readDirection(text = "both"): (typeof DIRECTIONS)[number] {
  return readChoice("--direction", text, DIRECTIONS);
}

export async function planPause(
  end: BridgeEnd,
  method: "pause" | "unpause",
  direction: (typeof DIRECTIONS)[number],
): Promise<Change> {
  const { bridge, described } = end;
  const [outbound, inbound, isPause] = [direction !== "inbound", direction !== "outbound", method === "pause"];
  const isNeeded =
    (outbound && (await bridge.isOutboundPaused()) !== isPause) ||
    (inbound && (await bridge.isInboundPaused()) !== isPause);
  const summary = `${isPause ? "Pause" : "Resume"} ${direction === "both" ? "outbound and inbound" : direction} transfers`;
  const calls = isNeeded ? [bridgeCall(described.bridge, summary, method, [outbound, inbound])] : [];
  return { end, calls, openTo: isPause ? "guardian" : undefined };
}
