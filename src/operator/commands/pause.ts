import { BridgeError } from "../../amounts";
import { messageOf } from "../../amounts/errors";
import { ChangeMaker } from "../changes";
import { defineCommand, toggle } from "../command";
import { DeployedBridges } from "../deployed-bridges";
import { planPause } from "../pausing";
import { CHAINS_FLAG, CHANGE_FLAGS, DIRECTION_FLAG } from "../shared-flags";

export default defineCommand({
  flags: {
    ...CHANGE_FLAGS,
    keyVariable: {
      ...CHANGE_FLAGS.keyVariable,
      help: "The environment variable that holds the key (default, if live: GUARDIAN_PRIVATE_KEY, then DEPLOYER_PRIVATE_KEY)",
    },
    yes: toggle("Changes nothing, since a pause never asks for confirmation"),
    chain: CHAINS_FLAG,
    direction: DIRECTION_FLAG,
  },

  async run(args, context) {
    const { terminal } = context;
    const bridges = new DeployedBridges(args, context);
    const sides = bridges.chainsOf(args.chain);
    const maker = new ChangeMaker(bridges, { ...args, task: "pause", isUrgent: true });

    // Side by side, so that a node that is down or slow on one chain does not hold up another's pause.
    const outcomes = await Promise.allSettled(
      sides.map(async (side) => maker.apply([await planPause(await bridges.endOn(side), "pause", args.direction)])),
    );
    const failures = outcomes.flatMap((outcome, index) =>
      outcome.status === "rejected" ? { side: sides[index], error: outcome.reason as Error } : [],
    );
    if (failures.length > 0) {
      const reasons = new Set(failures.map(({ error }) => messageOf(error)));
      const where = failures.map(({ side }) => side).join(" or ");
      throw new BridgeError(`Not paused on ${where}: ${[...reasons].join("; ")}`, "NOT_PAUSED");
    }
    for (const side of bridges.names) if (!sides.includes(side)) terminal.say(`${side}: left as it is.`);
    return maker.conclude();
  },
});
