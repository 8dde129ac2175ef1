import { makeChanges } from "../changes";
import { defineCommand } from "../command";
import { DeployedBridges } from "../deployed-bridges";
import { planPause } from "../pausing";
import { CHAINS_FLAG, CHANGE_FLAGS, DIRECTION_FLAG } from "../shared-flags";

export default defineCommand({
  flags: { ...CHANGE_FLAGS, chain: CHAINS_FLAG, direction: DIRECTION_FLAG },

  async run(args, context) {
    const bridges = new DeployedBridges(args, context);
    const ends = await bridges.endsOf(args.chain);
    return makeChanges(bridges, { ...args, task: "unpause" }, ends, (end) => planPause(end, "unpause", args.direction));
  },
});
