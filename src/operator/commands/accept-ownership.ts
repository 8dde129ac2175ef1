import { ZeroAddress } from "ethers";

import { bridgeCall } from "../../deployment/bridge-call";
import { SETTING_FLAGS } from "../change-settings";
import { makeChanges } from "../changes";
import { defineCommand } from "../command";
import { DeployedBridges } from "../deployed-bridges";

export default defineCommand({
  flags: SETTING_FLAGS,

  async run(args, context) {
    const bridges = new DeployedBridges(args, context);
    return makeChanges(
      bridges,
      { ...args, task: "accept-ownership" },
      await bridges.endsOf(args.chain),
      async (end) => {
        const owner = await end.bridge.pendingOwner();
        const call = bridgeCall(end.described.bridge, `Accept the ownership for ${owner}`, "acceptOwnership");
        return { end, calls: owner === ZeroAddress ? [] : [call], owner };
      },
    );
  },
});
