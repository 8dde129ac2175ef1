import { BridgeError } from "../amounts";
import { bridgeCall } from "../deployment/bridge-call";
import type { BridgeEnd } from "./bridge-end";
import type { Change } from "./changes";
import type { Direction } from "./shared-flags";
import type { Terminal } from "./terminal";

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

/** Refuses unless a bridge was paused both ways at a block, and on a live chain has been for its confirmations. */
export async function requirePaused(terminal: Terminal, end: BridgeEnd, block: number, why: string): Promise<void> {
  const { name, chain, isLocal } = end;
  const isPausedAt = async (blockTag: number): Promise<boolean> =>
    (await chain.bridge.isOutboundPaused({ blockTag })) && chain.bridge.isInboundPaused({ blockTag });
  if (!(await isPausedAt(block))) {
    const advice = `Pause it with ${terminal.spell("bridge:pause")} first`;
    throw new BridgeError(`${name} is not paused both ways, and ${why}. ${advice}`, "NOT_PAUSED");
  }
  const { confirmations, startBlock } = chain.config;
  if (isLocal || confirmations === 1 || (await isPausedAt(Math.max(block - confirmations + 1, startBlock)))) return;
  const message = `The pause on ${name} does not have its ${confirmations} confirmations yet. Run again then`;
  throw new BridgeError(message, "NOT_PAUSED");
}
