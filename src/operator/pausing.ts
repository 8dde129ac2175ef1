import { bridgeCall } from "../deployment/bridge-call";
import type { BridgeEnd } from "./bridge-end";
import type { Change } from "./changes";
import type { Direction } from "./shared-flags";

export async function planPause(end: BridgeEnd, method: "pause" | "unpause", direction: Direction): Promise<Change> {
  const { bridge, described } = end;
  const [outbound, inbound, isPause] = [direction !== "inbound", direction !== "outbound", method === "pause"];
  const isNeeded =
    (outbound && (await bridge.isOutboundPaused()) !== isPause) ||
    (inbound && (await bridge.isInboundPaused()) !== isPause);
  const summary = `${isPause ? "Pause" : "Resume"} ${direction === "both" ? "outbound and inbound" : direction} transfers`;
  const calls = isNeeded ? [bridgeCall(described.bridge, summary, method, [outbound, inbound])] : [];
  return { end, calls, openTo: isPause ? "guardian" : undefined };
}
