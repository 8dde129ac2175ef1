import type { Action } from "../../plugin/define-task";
import { operate } from "../operator";
import { type PauseArguments, planPause, readDirection } from "../pausing";
import { Session } from "../session";

export const run: Action<PauseArguments> = async (args, terminal, hre) => {
  const direction = readDirection(args.direction);
  const session = new Session(args, terminal, hre);
  const sites = await session.sitesOf(args.chain);
  const changes = await Promise.all(sites.map((site) => planPause(site, "unpause", direction)));
  return operate(session, { ...args, task: "unpause" }, changes);
};
