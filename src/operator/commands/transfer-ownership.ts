import { ZeroAddress } from "ethers";

import { bridgeCall } from "../../deployment/bridge-call";
import { readRoleOrNone, refuseUnsafe, SETTING_FLAGS } from "../change-settings";
import { makeChanges } from "../changes";
import { defineCommand, positional, required } from "../command";
import { DeployedBridges } from "../deployed-bridges";

export default defineCommand({
  flags: {
    ...SETTING_FLAGS,
    address: required(positional("Who may accept the ownership, or none to withdraw an offer", readRoleOrNone)),
  },

  async run(args, context) {
    const bridges = new DeployedBridges(args, context);
    const options = { ...args, task: "transfer-ownership", isInParameters: true };
    return makeChanges(bridges, options, await bridges.endsOf(args.chain), async (end) => {
      const to = refuseUnsafe(end, "address", args.address);
      const isDone = [await end.bridge.owner(), await end.bridge.pendingOwner()].includes(to);
      const summary = to === ZeroAddress ? "Withdraw the offer of ownership" : `Offer the ownership to ${to}`;
      return { end, calls: isDone ? [] : [bridgeCall(end.described.bridge, summary, "transferOwnership", [to])] };
    });
  },
});
