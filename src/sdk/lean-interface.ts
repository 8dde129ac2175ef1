import { Interface } from "ethers";

import { leanAbi } from "./lean-abi.generated";

let parsed: Interface | undefined;

/**
 * What the SDK calls and reads of both bridges and of a token, as one interface. The whole ABIs, in `interfaces.ts`,
 * are ten times the size, and an app's bundle must not pay for them.
 */
export function leanInterface(): Interface {
  return (parsed ??= new Interface(leanAbi));
}

/** The first topic of one of its events. */
export function topicOf(event: string): string {
  return leanInterface().getEvent(event)?.topicHash as string;
}
