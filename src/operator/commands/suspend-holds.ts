import { BridgeError } from "../../amounts";
import { bridgeCall } from "../../deployment/bridge-call";
import { readRoutes, readVersion } from "../../sdk/bridge-contract";
import type { BridgeEnd } from "../bridge-end";
import { makeChanges } from "../changes";
import { defineCommand } from "../command";
import { DeployedBridges } from "../deployed-bridges";
import { CHAINS_FLAG, CHANGE_FLAGS } from "../shared-flags";

/** Asked of the contract, so that no missing log can leave a hold payable. */
async function holdsAnything({ bridge }: BridgeEnd): Promise<boolean> {
  for (const token of new Set((await readRoutes(bridge)).map((route) => route.token))) {
    if ((await bridge.held(token)) > 0n) return true;
  }
  return false;
}

export default defineCommand({
  flags: { ...CHANGE_FLAGS, chain: CHAINS_FLAG },

  async run(args, context) {
    const bridges = new DeployedBridges(args, context);
    const lack = `cannot suspend holds. Void the forged ones with ${context.terminal.spell("bridge:void-hold")}`;
    return makeChanges(bridges, { ...args, task: "suspend-holds" }, await bridges.endsOf(args.chain), async (end) => {
      if ((await readVersion(end.bridge)) === 1) {
        throw new BridgeError(`The bridge on ${end.name} is of version 1, which ${lack}`, "UNSUPPORTED_VERSION");
      }
      const call = bridgeCall(end.described.bridge, "Suspend every hold", "suspendHolds");
      return { end, calls: (await holdsAnything(end)) ? [call] : [] };
    });
  },
});
