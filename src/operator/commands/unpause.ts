import type { Action } from "../../plugin/define-task";
import { makeChanges } from "../changes";
import { DeployedBridges } from "../deployed-bridges";
import { type PauseArguments, planPause, readDirection } from "../pausing";

export const run: Action<PauseArguments> = async (args, terminal, hre) => {
  const direction = readDirection(args.direction);
  const bridges = new DeployedBridges(args, terminal, hre);
  const ends = await bridges.endsOf(args.chain);
  const changes = await Promise.all(ends.map((end) => planPause(end, "unpause", direction)));
  return makeChanges(bridges, { ...args, task: "unpause" }, changes);
};
