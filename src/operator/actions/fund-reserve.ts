import { BridgeMint__factory } from "../../../typechain-types";
import { formatRpcAmount, tinyxcnToRpcAmount, XCN_EVM_DECIMALS } from "../../amounts";
import { bridgeCall } from "../../deployment/bridge-call";
import type { Action, OperatorArguments } from "../../plugin/define-task";
import { invalidFlag, readAmount } from "../flags";
import { Operator } from "../operator";
import { Session } from "../session";

interface Arguments extends OperatorArguments {
  amount?: string;
  upTo?: string;
}

export const run: Action<Arguments> = async (args, terminal, hre) => {
  const { amount, upTo } = args;
  const text = amount ?? upTo;
  if (text === undefined || (amount !== undefined && upTo !== undefined)) {
    throw invalidFlag("--amount, --up-to", "give one of the two");
  }
  const flag = amount === undefined ? "--up-to" : "--amount";
  // Read as tinyxcn, because Goliath would silently drop anything finer.
  const givenRpc: bigint = tinyxcnToRpcAmount(readAmount(flag, text, XCN_EVM_DECIMALS));
  if (givenRpc === 0n) throw invalidFlag(flag, "it is zero");

  const session = new Session(args, terminal, hre);
  const site = await session.site("goliath");
  const address = site.described.bridge;
  const bridge = BridgeMint__factory.connect(address, site.provider);
  const valueRpc = amount === undefined ? givenRpc - (await bridge.reserve()) : givenRpc;
  const call = bridgeCall(address, `Fund the reserve with ${formatRpcAmount(valueRpc)} XCN`, "fundReserve");

  const operator = new Operator(session, { ...args, task: "fund-reserve" });
  const calls = valueRpc > 0n ? [{ ...call, valueRpc }] : [];
  await operator.apply([{ site, calls, openTo: args.safe ? undefined : "anyone" }]);
  const reserveRpc = await bridge.reserve();
  terminal.say(`The reserve has ${formatRpcAmount(reserveRpc)} XCN.`);
  return { ...operator.conclude(), reserveRpc };
};
