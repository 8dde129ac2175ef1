import type { Action, TargetArguments } from "../../plugin/define-task";
import { DeployedBridges } from "../deployed-bridges";
import { type OrderArguments, price, showQuote } from "../pricing";

export const run: Action<TargetArguments & OrderArguments> = async (args, terminal, hre) =>
  showQuote(terminal, await price(new DeployedBridges(args, terminal, hre), args));
