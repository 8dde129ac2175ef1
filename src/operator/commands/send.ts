import type { Action, KeyArguments } from "../../plugin/define-task";
import { DeployedBridges } from "../deployed-bridges";
import { optional, readAddress, readTimeoutMs } from "../flags";
import { type OrderArguments, price } from "../pricing";
import { sendTransfer } from "../sending";

interface Arguments extends KeyArguments, OrderArguments {
  recipient?: string;
  memo?: string;
  timeout?: string;
  noWait: boolean;
}

export const run: Action<Arguments> = async (args, terminal, hre) => {
  const { memo, noWait } = args;
  const [recipient, timeoutMs] = [optional(readAddress, "--recipient", args.recipient), readTimeoutMs(args.timeout)];
  const bridges = new DeployedBridges(args, terminal, hre);
  return sendTransfer(bridges, await price(bridges, args), { recipient, memo, timeoutMs, noWait });
};
