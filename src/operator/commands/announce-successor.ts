import { ZeroAddress } from "ethers";

import { bridgeCall } from "../../deployment/bridge-call";
import { readRoleOrNone } from "../change-settings";
import { makeChanges } from "../changes";
import { defineCommand, positional, required } from "../command";
import { DeployedBridges } from "../deployed-bridges";
import { CHANGE_FLAGS, NAMED_CHAINS_FLAG } from "../shared-flags";

export default defineCommand({
  flags: {
    ...CHANGE_FLAGS,
    address: required(positional("The bridge that is to take over, or none to call a migration off", readRoleOrNone)),
    chain: NAMED_CHAINS_FLAG,
  },

  async run(args, context) {
    const { address } = args;
    const bridges = new DeployedBridges(args, context);
    return makeChanges(
      bridges,
      { ...args, task: "announce-successor" },
      await bridges.namedEnds(args.chain),
      async (end) => {
        const current = await end.bridge.successor();
        const summary = address === ZeroAddress ? `Call off the move to ${current}` : `Announce a move to ${address}`;
        // Announcing it again would start the notice again.
        const calls =
          address === current ? [] : [bridgeCall(end.described.bridge, summary, "announceSuccessor", [address])];
        return { end, calls };
      },
    );
  },
});
