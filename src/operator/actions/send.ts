import type { Action, KeyArguments } from "../../plugin/define-task";
import { optional, readAddress, readTimeoutMs } from "../flags";
import { type OrderArguments, price } from "../pricing";
import { sendTransfer } from "../sending";
import { Session } from "../session";

interface Arguments extends KeyArguments, OrderArguments {
  recipient?: string;
  memo?: string;
  timeout?: string;
  noWait: boolean;
}

export const run: Action<Arguments> = async (args, terminal, hre) => {
  const { memo, noWait } = args;
  const [recipient, timeoutMs] = [optional(readAddress, "--recipient", args.recipient), readTimeoutMs(args.timeout)];
  const session = new Session(args, terminal, hre);
  return sendTransfer(session, await price(session, args), { recipient, memo, timeoutMs, noWait });
};
