import type { Action, TargetArguments } from "../../plugin/define-task";
import { type OrderArguments, price, showQuote } from "../pricing";
import { Session } from "../session";

export const run: Action<TargetArguments & OrderArguments> = async (args, terminal, hre) =>
  showQuote(terminal, await price(new Session(args, terminal, hre), args));
